// @ts-check
// What the console says about itself: the answer to the last order, silence, shadow mode and stale data.
import { board, serviceNow } from './board.js';
import { button, html } from './dom.js';
import { timeOfDay } from './figures.js';
import { isMuted, testHorn } from './horn.js';
import { say } from './words.js';

/** After this a refusal is only a record, and loses its colour. */
const NEWS_MS = 30_000;

/** The line is always there, so that nothing moves under the pointer when a message comes. */
export const messageLine = () => [
  html(
    'p',
    { id: 'answer', role: 'status', class: board.answer?.isFault() && serviceNow() - board.answer.at < NEWS_MS && 'warning' },
    board.answer && `${board.answer.isFault() ? '▲ ' : ''}${timeOfDay(board.answer.at)} ${board.answer.words()}`,
  ),
  board.live?.is_shadow && html('b', { class: 'held' }, `◆ ${say('notice.shadow')}`),
  !board.needsToken &&
    (isMuted()
      ? html('button', { type: 'button', id: 'muted', class: 'warning' }, `▲ ${say('notice.muted')}`)
      : button(say('notice.test_horn'), testHorn, { id: 'test-horn' })),
];

/** @param {import('../link/freshness.js').Staleness} stale */
export const staleNotice = ({ cause, forMs }) =>
  html(
    'div',
    {},
    html('b', {}, `? ${say(cause === 'connecting' ? 'stale.connecting' : 'stale.title')}`),
    cause !== 'connecting' && html('p', {}, say(`stale.${cause}`, { seconds: Math.round(forMs / 1000) })),
    board.isCrowdedOut && html('p', {}, say('stale.crowded')),
  );
