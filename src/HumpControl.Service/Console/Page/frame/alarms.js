// @ts-check
// The alarm strip, at the foot of every page.
import { send } from '../link/orders.js';
import { board } from './board.js';
import { button, classes, html } from './dom.js';
import { figure, speed, timeOfDay } from './figures.js';
import { openPanel } from './panel.js';
import { knows, say } from './words.js';
/** @import { Alarm } from '../link/types.js' */

const MOST_SHOWN = 3;
const NARROW_PX = 700;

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
      html('span', { class: 'response' }, alarmResponse(alarm)),
    ),
    alarm.acknowledged
      ? html('span', { class: 'quiet' }, `✓ ${say('alarms.acknowledged')}`)
      : board.isOperator
        ? button(say('alarms.acknowledge'), () => acknowledge([alarm]))
        : html('b', {}, say('alarms.new')),
  );

/** The service gives the gravest first. Among stops and among warnings, a new one comes before those that have been seen. */
const sortedAlarms = () =>
  standingAlarms().toSorted((one, other) => +other.stops - +one.stops || +one.acknowledged - +other.acknowledged);

const openAll = () => openPanel(say('alarms.title'), () => html('ul', { class: 'alarm-list' }, sortedAlarms().map(alarmLine)), true);

/**
 * It shows a few alarms whole, and counts the rest.
 * @param {boolean} isStale
 */
export function alarmStrip(isStale) {
  const alarms = sortedAlarms();
  const hasLittleRoom = document.body.dataset.page === 'uncoupler' || innerWidth <= NARROW_PX;
  const shown = alarms.slice(0, hasLittleRoom ? 1 : MOST_SHOWN);
  const [fresh, freshInView] = [alarms, shown].map(some => some.filter(alarm => !alarm.acknowledged));
  return [
    html(
      'div',
      { class: 'tally' },
      html('h2', {}, say('alarms.title')),
      alarms.length > 0 && html('p', {}, say('alarms.count', { standing: alarms.length, fresh: fresh.length })),
      board.isOperator &&
        freshInView.length > 1 &&
        button(say('alarms.acknowledge_all'), () => acknowledge(freshInView), { id: 'acknowledge-all', 'data-key': 'all' }),
      alarms.length > shown.length &&
        button(say('alarms.more', { count: alarms.length - shown.length }), openAll, {
          id: 'more-alarms',
          'data-key': 'more',
          class: fresh.length > freshInView.length && 'warning',
        }),
    ),
    html(
      'ul',
      { class: 'alarm-list', 'aria-live': 'assertive' },
      alarms.length > 0
        ? shown.map(alarmLine)
        : html('li', { class: 'quiet' }, say(isStale || !board.status ? 'alarms.unknown' : 'alarms.none')),
    ),
  ];
}
