// @ts-check
// All that the console knows. Whoever alters it calls changed().
/** @import { GivenOrder, Live, Session, Sheet, Status, TrackState, TrainLine, Yard } from '../link/types.js' */

export const board = {
  /** @type {Session | null} */ session: null,
  /** @type {Yard | null} */ yard: null,
  /** @type {Live | null} */ live: null,
  /** @type {Status | null} */ status: null,
  /** @type {TrainLine[]} */ trains: [],
  /** @type {Sheet | null} The train at the crest. */ sheet: null,
  /** @type {TrackState[]} */ tracks: [],
  /** @type {GivenOrder[]} The latest first. */ orders: [],
  /** @type {{words: () => string, isFault: () => boolean, at: number} | null} The answer to this console's last order. */ answer:
    null,
  /** @type {number | undefined} While a form is being sent: the status's revision as it was opened. */ formRevision: undefined,
  needsToken: false,
  /** The service has no room for another stream. */ isCrowdedOut: false,
  get isOperator() {
    return this.session?.role === 'operator';
  },
};

/** @type {Set<() => void>} */
const watchers = new Set();
let isDue = false;

/** @param {() => void} watcher @returns {() => void} Ends the watching. */
export function watch(watcher) {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

/** Not by an animation frame, which a hidden tab never gets: its horn must sound too. */
export function changed() {
  if (!isDue) {
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      watchers.forEach(watcher => watcher());
    });
  }
}

/** What the operator has seen, for the order that is being given. */
export const seenRevision = () => board.formRevision ?? board.status?.revision;

/** The service's clock, which need not be this computer's. */
export const serviceNow = () => (board.live ? Date.parse(board.live.now) : Date.now());
