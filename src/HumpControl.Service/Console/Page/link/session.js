// @ts-check
// Joins the service: finds out who this is, fetches the yard, and puts the stream's events on the board.
import { board, changed } from '../frame/board.js';
import { asRefusal, get, keepToken } from './api.js';
import { noteFrame } from './freshness.js';
import { follow } from './stream.js';

const RETRY_MS = 1000;
const TOKEN_LOOK_MS = 3000;
const GAUGE_NOISE_M = 3;
const TOPICS = ['live', 'status', 'trains', 'sheet', 'tracks', 'orders'];

export async function join() {
  try {
    board.session = await get('session');
    board.yard = await get('yard');
    board.needsToken = false;
    follow(receive, lost);
    setInterval(checkToken, TOKEN_LOOK_MS);
  } catch (failure) {
    board.needsToken = asRefusal(failure).status === 401;
    if (!board.needsToken) {
      setTimeout(join, RETRY_MS);
    }
  }
  changed();
}

/** The stream may be another tab's, and so say nothing of this one's token. */
const checkToken = () =>
  board.session?.tokens_required && get('session').catch(failure => asRefusal(failure).status === 401 && signOut());

/** Loading the page afresh leaves nothing of the yard on the screen. */
export function signOut() {
  keepToken(null);
  location.reload();
}

/** @param {import('./api.js').Refusal} refusal */
function lost({ status }) {
  board.isCrowdedOut = status === 503;
  if (status === 401) {
    signOut();
  }
}

/**
 * Figures that flicker would draw the eye to nothing.
 * @param {(number | null)[]} lengthsM
 */
function steady(lengthsM) {
  board.live?.picture?.free_length_m.forEach((shownM, index) => {
    if (shownM !== null && Math.abs((lengthsM[index] ?? Infinity) - shownM) < GAUGE_NOISE_M) {
      lengthsM[index] = shownM;
    }
  });
}

/** @param {string} topic @param {any} data */
function receive(topic, data) {
  if (topic === 'live' && data.yard_stamp !== board.yard?.stamp) {
    // The service has come back with another yard, and the devices' indexes no longer fit the plan.
    location.reload();
  } else if (TOPICS.includes(topic)) {
    if (topic === 'live') {
      noteFrame(data);
      steady(data.picture?.free_length_m ?? []);
      board.isCrowdedOut = false;
    }
    Reflect.set(board, topic, data);
    changed();
  }
}
