// @ts-check
// Gives an order, and says in words what became of it.
import { board, changed, serviceNow, watch } from '../frame/board.js';
import { knows, say } from '../frame/words.js';
import { asRefusal, post } from './api.js';
/** @import { Outcome } from './types.js' */

const PATIENCE_MS = 1500;
const LONGEST_WAIT_MS = 60_000;

/** @param {() => string} words A function, so that the line follows a change of language. @param {boolean} isFault */
export function answer(words, isFault = false) {
  board.answer = { words, isFault, at: serviceNow() };
  changed();
}

/**
 * The service's own detail is in English.
 * @param {import('./api.js').Refusal} refusal
 */
export const refusalText = ({ status, message }) =>
  `${say(knows(`http.${status}`) ? `http.${status}` : 'http.other', { status })} ${status === 401 ? '' : message}`.trim();

/** @param {string} order @param {object} detail */
export const give = (order, detail = {}) => send(order, 'orders', { order, ...detail });

/**
 * @param {string} order Its name after `order.` in the dictionary.
 * @param {string} route
 * @param {object} body
 * @returns {Promise<string | null>} Why it was not done, or null if it was.
 */
export async function send(order, route, body) {
  const lastSeen = board.orders[0]?.number ?? 0;
  answer(() => say('answer.sent', { order: say(`order.${order}`) }));
  const overdue = setTimeout(report, PATIENCE_MS, order, order === 'stop' ? 'answer.stop_failed' : 'answer.waits', () =>
    say('outcome.queued'),
  );

  /** @type {(() => string) | null} */
  let why;

  /** @type {Partial<Outcome>} */
  let first = {};
  try {
    first = await post(route, body);
    why = whyNot(order, first.outcome === 'queued' ? await settled(order, lastSeen) : first);
  } catch (failure) {
    why = () => refusalText(asRefusal(failure));
  }
  clearTimeout(overdue);
  if (why) {
    report(order, order === 'stop' ? 'answer.stop_failed' : 'answer.not_done', why);
  } else {
    report(order, doneKey(order, first), () => first.warnings?.map(warning => warning.cause).join('; ') ?? '');
  }
  return why?.() ?? null;
}

/** @param {string} order @param {string} key @param {() => string} why */
const report = (order, key, why) => answer(() => say(key, { order: say(`order.${order}`), why: why() }), key !== 'answer.done');

/**
 * The controller takes a start while stopped, but nothing moves on it.
 * @param {string} order
 * @param {Partial<Outcome>} outcome
 */
const doneKey = (order, { saved, warnings }) =>
  saved === false
    ? 'answer.unsaved'
    : warnings?.length
      ? 'answer.warned'
      : order === 'start' && board.live?.picture?.mode !== 'humping'
        ? 'answer.started_stopped'
        : 'answer.done';

/** @param {string} order @param {Partial<Outcome>} outcome @returns {(() => string) | null} */
function whyNot(order, { outcome = 'done', cause }) {
  if (outcome === 'refused') {
    return () =>
      cause
        ? say('refused.alarm', { alarm: say(`alarm.${cause}`) })
        : say(knows(`refused.${order}`) ? `refused.${order}` : 'refused.other');
  }

  // Only another stop cancels a stop.
  const isDone = outcome === 'done' || (outcome === 'cancelled' && order === 'stop');
  return isDone ? null : () => say(`outcome.${outcome}`);
}

/**
 * In lockstep, or while the scan stands, the service answers before the tick has had the order. The outcome then comes by
 * the stream.
 * @param {string} order
 * @param {number} lastSeen
 * @returns {Promise<Partial<Outcome>>}
 */
const settled = (order, lastSeen) =>
  new Promise(resolve => {
    const finish = (/** @type {Partial<Outcome>} */ outcome) => {
      stopWatching();
      resolve(outcome);
    };
    const stopWatching = watch(() => {
      const given = board.orders.findLast(each => each.number > lastSeen && each.order === order);
      if (given) {
        finish(given);
      }
    });
    setTimeout(finish, LONGEST_WAIT_MS, { outcome: 'queued' });
    changed();
  });
