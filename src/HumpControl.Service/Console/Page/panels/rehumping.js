// @ts-check
// Makes a hump list of a track's wagons. Each starts with the track that its list gave it, which is right for a misroute.
import { board } from '../frame/board.js';
import { ask, trackField } from '../frame/form.js';
import { say } from '../frame/words.js';
import { send } from '../link/orders.js';

/** @param {number} track @param {import('../link/types.js').TrackList['wagons']} wagons */
export function rehump(track, wagons) {
  const yard = board.yard;
  if (!yard) {
    return;
  }
  const choices = wagons.map(({ wagon, listed_track }, index) => ({
    ...trackField(yard, listed_track),
    name: String(index),
    label: say('rehump.wagon', { wagon }),
    isOptional: true,
  }));
  ask(
    {
      title: `${say('track.title', { track })}: ${say('order.rehump')}`,
      note: say('vouch.rehump'),
      fields: [{ name: 'name', label: say('list.name'), kind: 'text', value: say('rehump.name', { track }) }, ...choices],
      action: say('list.load'),
    },
    answers =>
      send('rehump', `tracks/${track}/rehump`, {
        name: answers.name,
        wagons: wagons.map(({ wagon }, index) => ({ wagon, track: answers[index] })).filter(each => each.track !== undefined),
      }),
  );
}
