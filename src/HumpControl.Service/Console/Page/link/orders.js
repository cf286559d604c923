// @ts-check
// Gives an order, and says in words what became of it.

import { board, changed, seenRevision, serviceNow, watch } from '../frame/board.js';
import { metres } from '../frame/figures.js';
import { knows, say, tell } from '../frame/words.js';
import { asRefusal, post } from './api.js';

/** @import { CutOnItsWay, Fault, Outcome } from './types.js' */

const PATIENCE_MS = 1500;
const LONGEST_WAIT_MS = 60_000;

/** @param {() => string} words A function, so that the line follows a change of language. @param {() => boolean} isFault */
export function answer(words, isFault = () => false) {
  board.answer = { words, isFault, at: serviceNow() };
  changed();
}

/** @param {Fault} fault */
export const faultText = ({ message, cause }) => (message ? tell(message) : cause);

/**
 * The service's own detail is for programmers, and is never shown.
 * @param {import('./api.js').Refusal} refusal
 */
export const refusalText = ({ status, told, faults }) =>
  told
    ? tell(told)
    : [say(knows(`http.${status}`) ? `http.${status}` : 'http.other', { status }), faults.map(faultText).join('; ')].join(' ').trim();

/** @param {CutOnItsWay[]} cuts */
export const onTheWayText = cuts =>
  cuts
    .map(({ cut, track, seconds }) =>
      say(seconds === null ? 'coming.in_doubt' : seconds > 0 ? 'coming.later' : 'coming.there', { cut, track, seconds }),
    )
    .join('; ');

/** @param {string} order @param {object} detail With its own revision, if it is about a list. */
export const give = (order, detail = {}) => send(order, 'orders', { order, revision: seenRevision(), ...detail });

/**
 * @param {string} order Its name after `order.` in the dictionary.
 * @param {string} route
 * @param {Record<string, unknown>} body
 * @returns {Promise<string | null>} Why it was not done, or null if it was.
 */
export async function send(order, route, body) {
  answer(() => say('answer.sent', { order: say(`order.${order}`) }));
  const overdue = setTimeout(report, PATIENCE_MS, order, order === 'stop' ? 'answer.stop_failed' : 'answer.waits', () =>
    say('outcome.queued'),
  );

  /** @type {(() => string) | null} */
  let why;
  /** @type {Partial<Outcome>} */
  let outcome = {};
  try {
    outcome = await outcomeOf(post(route, body));
    why = whyNot(order, outcome);
  } catch (failure) {
    why = () => refusalText(asRefusal(failure));
  }

  clearTimeout(overdue);
  if (why) {
    report(order, order === 'stop' ? 'answer.stop_failed' : 'answer.not_done', why);
  } else {
    reportDone(order, body, outcome);
  }

  return why?.() ?? null;
}

/** @param {Partial<Outcome>} outcome */
export const whyText = ({ why, gauge_m }) => say(`why.${why}`, { gauge: metres(gauge_m) });

/** @param {string} order @param {string} key @param {() => string} why */
const report = (order, key, why) =>
  answer(
    () => say(key, { order: say(`order.${order}`), why: why() }),
    () => true,
  );

/**
 * After a closure or a lockout, the line follows the cuts that were on their way, and says "done" only once the last has stopped
 * or passed. The controller takes a start while stopped, but nothing moves on it.
 * @param {string} order
 * @param {Record<string, unknown>} body
 * @param {Partial<Outcome>} outcome
 */
function reportDone(order, { track, retarder }, outcome) {
  // An outcome that came by the stream says nothing of the disk.
  const isUnsaved = ['close_track', 'lock_out', 'open_track', 'return_to_service'].includes(order) && !outcome.saved;
  const isStartedStopped = order === 'start' && board.live?.picture?.mode !== 'humping';
  const restriction = () => board.status?.restrictions.findLast(each => each.track === track && each.retarder === retarder);
  const coming = () => (['close_track', 'lock_out'].includes(order) ? (restriction()?.on_the_way ?? outcome.on_the_way ?? []) : []);
  const warning = () => (outcome.why ? whyText(outcome) : outcome.warnings?.map(faultText).join('; '));
  const key = () =>
    coming().length > 0 ? 'answer.unprotected' : warning() ? 'answer.warned' : isStartedStopped ? 'answer.started_stopped' : 'answer.done';
  answer(
    () =>
      [say(key(), { order: say(`order.${order}`), why: onTheWayText(coming()) || warning() }), isUnsaved && say('answer.unsaved')]
        .filter(Boolean)
        .join(' '),
    () => key() !== 'answer.done' || isUnsaved,
  );
}

/** @param {string} order @param {Partial<Outcome>} settled @returns {(() => string) | null} */
export function whyNot(order, settled) {
  const { outcome = 'done', cause, why } = settled;
  if (outcome === 'refused') {
    return () =>
      cause
        ? say('refused.alarm', { alarm: say(`alarm.${cause}`), response: say(`response.${cause}`) })
        : why
          ? whyText(settled)
          : say(knows(`refused.${order}`) ? `refused.${order}` : 'refused.other');
  }

  // Only another stop cancels a stop.
  const isDone = outcome === 'done' || (outcome === 'cancelled' && order === 'stop');
  return isDone ? null : () => say(`outcome.${outcome}`);
}

/**
 * In lockstep, or while the scan stands, the service answers before the tick has had the order. The outcome then comes by
 * the stream, under the answer's ticket.
 * @param {Promise<Partial<Outcome>>} request Just sent.
 * @returns {Promise<Partial<Outcome>>}
 */
export async function outcomeOf(request) {
  const [lastSeen, first] = [board.orders[0]?.number ?? 0, await request];
  return first.outcome !== 'queued'
    ? first
    : new Promise(resolve => {
        const finish = (/** @type {Partial<Outcome>} */ outcome) => {
          stopWatching();
          resolve({ ...first, ...outcome });
        };
        const stopWatching = watch(() => {
          const given = board.orders.find(each => each.number > lastSeen && each.ticket === first.ticket);
          if (given) {
            finish(given);
          }
        });
        setTimeout(finish, LONGEST_WAIT_MS, first);
        changed();
      });
}
