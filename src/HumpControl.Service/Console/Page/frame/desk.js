// @ts-check
// The top of every page: what the hump is doing, the advised speed, and the orders that change the mode.
import { give } from '../link/orders.js';
import { start } from '../panels/notes.js';
import { standingAlarms } from './alarms.js';
import { board } from './board.js';
import { button, html, svg } from './dom.js';
import { figure, KMH_PER_MPS, speed, speedUnit } from './figures.js';
import { ask } from './form.js';
import { say } from './words.js';

/** @typedef {'stale' | 'alarm' | 'stopped' | 'shunting' | 'humping' | 'waiting' | 'ready'} State */

/** @type {Record<State, string>} */
const SIGNS = { stale: '?', alarm: '■', stopped: '■', shunting: '⇄', humping: '►', waiting: '‖', ready: '○' };

/** @param {boolean} isStale @returns {State} */
function stateOf(isStale) {
  const picture = board.live?.picture;
  if (isStale || !picture) {
    return 'stale';
  }
  if (picture.mode !== 'humping') {
    return picture.mode === 'stopped' && standingAlarms().some(alarm => alarm.stops) ? 'alarm' : picture.mode;
  }
  return board.sheet?.state !== 'humping' ? 'ready' : picture.advised_speed_mps > 0 ? 'humping' : 'waiting';
}

/** The train at the crest, and how far it has got. */
export function progressText() {
  const sheet = board.sheet;
  return !sheet
    ? say('desk.no_train')
    : say(`desk.train_${sheet.ending ?? sheet.state}`, {
        name: sheet.name,
        gone: sheet.cuts.filter(cut => cut.has_left).length,
        cuts: sheet.cuts.length,
      });
}

/** @param {boolean} isStale */
function modeBox(isStale) {
  const state = stateOf(isStale);
  return html(
    'div',
    { id: 'mode', class: state, role: 'status' },
    html('b', {}, `${SIGNS[state]} ${say(`mode.${state}`)}`),
    html('span', {}, state === 'stale' ? say('desk.unknown') : progressText()),
  );
}

/**
 * In both units, since the driver's instruments and the dashboards differ.
 * @param {boolean} isStale
 */
function speeds(isStale) {
  const picture = isStale ? null : board.live?.picture;
  const advised = picture?.advised_speed_mps;
  const other =
    advised === undefined
      ? ''
      : speedUnit().perMps === 1
        ? `${figure(advised * KMH_PER_MPS, 1)} ${say('unit.kmh')}`
        : `${figure(advised, 2)} ${say('unit.mps')}`;
  return [
    html(
      'div',
      { id: 'advised', class: 'gauge' },
      html('span', {}, say('desk.advised')),
      html('b', {}, speed(advised)),
      html('small', {}, other),
    ),
    html(
      'div',
      { id: 'pushing', class: 'gauge' },
      html('span', {}, say('desk.pushing')),
      html('b', {}, speed(picture?.pushing_speed_mps)),
    ),
  ];
}

/**
 * These set wagons moving or drop a list, so the operator first reads what the order vouches for.
 * @param {string} order
 */
function confirm(order) {
  const detail = order === 'withdraw' ? { train: board.sheet?.train } : {};
  ask({ title: say(`order.${order}`), note: say(`vouch.${order}`), action: say(`confirm.${order}`) }, () => give(order, detail));
}

/** No button is greyed out: the controller knows why it refuses, and says so. */
const modeButtons = () =>
  html(
    'div',
    { class: 'orders' },
    button(say('order.start'), start, { id: 'start' }),
    ['resume', 'shunt', 'withdraw'].map(order => button(say(`order.${order}`), () => confirm(order), { id: order })),
  );

const stopButton = () =>
  button(
    [
      svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: 'M7 1h10l6 6v10l-6 6H7l-6-6V7z' })),
      html('span', {}, say('desk.stop')),
    ],
    () => give('stop'),
    { id: 'stop', 'data-key': 'stop' },
  );

/** @param {import('../link/freshness.js').Staleness | null} stale */
export const desk = stale =>
  board.needsToken
    ? html('h1', {}, 'HumpControl')
    : [
        modeBox(stale !== null),
        speeds(stale !== null),
        board.isOperator
          ? [modeButtons(), stopButton()]
          : board.session && html('p', { class: 'view-only' }, say('desk.view_only')),
      ];
