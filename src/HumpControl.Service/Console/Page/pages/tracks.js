// @ts-check
// The bowl, a line for each track.
import { board } from '../frame/board.js';
import { button, html, opens, row, table } from '../frame/dom.js';
import { metres } from '../frame/figures.js';
import { say } from '../frame/words.js';
import { closureText, cutsComing, freeLengthM, openTrack, shoesBasis, shoesText, trackState, wagonCount } from '../panels/track.js';

/** @param {import('../link/types.js').Yard} yard */
export const tracksPage = yard =>
  html(
    'div',
    { class: 'listing scrolls', 'data-key': 'tracks' },
    table(
      [...['track', 'free', 'length', 'wagons_in_full', 'shoes', 'basis', 'state'].map(name => say(`column.${name}`)), ''],
      yard.tracks
        .toSorted((one, other) => one.track - other.track)
        .map(({ track, bowl_from_m, end_m }) =>
          row(
            {
              'data-key': track,
              class: cutsComing(track).length > 0 ? 'warning' : trackState(track)?.closed && 'held',
              ...opens(() => openTrack(track)),
            },
            html('b', {}, track),
            metres(freeLengthM(track)),
            metres(end_m - bowl_from_m),
            wagonCount(trackState(track)),
            shoesText(trackState(track)),
            html('small', {}, shoesBasis(trackState(track))),
            html('span', { class: 'one-line' }, closureText(track)),
            button(say(board.isOperator ? 'orders' : 'details'), () => openTrack(track)),
          ),
        ),
    ),
  );
