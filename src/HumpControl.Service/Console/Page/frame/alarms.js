// @ts-check
// The alarm strip, at the foot of every page.
import { send } from '../link/orders.js';
import { board } from './board.js';
import { button, classes, html } from './dom.js';
import { figure, speed, timeOfDay } from './figures.js';
import { knows, say } from './words.js';
/** @import { Alarm } from '../link/types.js' */

export const standingAlarms = () => board.status?.alarms ?? [];

export const soundsHorn = () => standingAlarms().some(alarm => alarm.stops && !alarm.acknowledged);

/**
 * A shape and a word, so that colour is never the only sign.
 * @param {Alarm} alarm
 */
export const alarmGrade = alarm => (alarm.stops ? `■ ${say('alarms.stop')}` : `▲ ${say('alarms.warning')}`);

/**
 * What is wrong, and where.
 * @param {Alarm} alarm
 */
export function alarmText({ alarm, device, train, cut, wagon, track, value }) {
  const place = [
    device,
    train &&
      train !== board.sheet?.train &&
      say('train.named', { name: board.trains.find(each => each.id === train)?.name ?? train }),
    cut && say('place.cut', { cut }),
    wagon && say(knows(`wagon.${alarm}`) ? `wagon.${alarm}` : 'place.wagon', { wagon }),
    track && say('place.track', { track }),
    value &&
      knows(`value.${alarm}`) &&
      say(`value.${alarm}`, { value, speed: speed(value), tonnes: figure(value / 1000, 1), seconds: figure(value, 2) }),
  ]
    .filter(Boolean)
    .join(', ');
  return place ? `${say(`alarm.${alarm}`)}: ${place}` : say(`alarm.${alarm}`);
}

/** @param {Alarm} alarm */
export const alarmResponse = alarm => (alarm.cause_is_over ? say('alarms.cause_is_over') : say(`response.${alarm.alarm}`));

/**
 * Only those that were on the screen: an alarm that comes meanwhile has not been seen.
 * @param {Alarm[]} alarms
 */
const acknowledge = alarms => send('acknowledge', 'alarms/acknowledge', { ids: alarms.map(alarm => alarm.id) });

/** @param {Alarm} alarm */
const alarmLine = alarm =>
  html(
    'li',
    { 'data-key': alarm.id, class: classes(alarm.stops ? 'stop' : 'warning', !alarm.acknowledged && 'new') },
    html('b', { class: 'grade' }, alarmGrade(alarm)),
    html('time', {}, timeOfDay(alarm.since)),
    html(
      'span',
      { class: 'text' },
      html('b', {}, alarmText(alarm), alarm.times > 1 && ` ×${alarm.times}`, '. '),
      alarmResponse(alarm),
    ),
    alarm.acknowledged
      ? html('span', { class: 'quiet' }, `✓ ${say('alarms.acknowledged')}`)
      : board.isOperator
        ? button(say('alarms.acknowledge'), () => acknowledge([alarm]))
        : html('b', {}, say('alarms.new')),
  );

/** @param {boolean} isStale */
export function alarmStrip(isStale) {
  const alarms = standingAlarms();
  const fresh = alarms.filter(alarm => !alarm.acknowledged);

  // The service gives the gravest first. Among stops and among warnings, a new one must not lie below the strip's edge.
  const sorted = alarms.toSorted((one, other) => +other.stops - +one.stops || +one.acknowledged - +other.acknowledged);
  return [
    html(
      'div',
      { class: 'tally' },
      html('h2', {}, say('alarms.title')),
      alarms.length > 0 && html('p', {}, say('alarms.count', { standing: alarms.length, fresh: fresh.length })),
      board.isOperator && fresh.length > 0 && button(say('alarms.acknowledge_all'), () => acknowledge(fresh)),
    ),
    html(
      'ul',
      { 'aria-live': 'assertive' },
      alarms.length > 0
        ? sorted.map(alarmLine)
        : html('li', { class: 'quiet' }, say(isStale || !board.status ? 'alarms.unknown' : 'alarms.none')),
    ),
  ];
}
