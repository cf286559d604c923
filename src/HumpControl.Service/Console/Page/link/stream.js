// @ts-check
// Follows the event stream. A browser opens only six connections to one address, so six tabs with a stream each would leave
// none for the stop order. One tab therefore reads the stream, and passes it on to the others.
import { asRefusal, call } from './api.js';

/** @typedef {{from: number, events?: [topic: string, json: string][], isLeaving?: boolean}} Relayed */

const TAKE_OVER_MS = 600;
const RETRY_MS = 1000;
const DEAD_MS = 5000;

const me = Math.random();
const tabs = new BroadcastChannel('events');

/**
 * @param {(topic: string, data: any) => void} receive
 * @param {(refusal: import('./api.js').Refusal) => void} lost
 */
export function follow(receive, lost) {
  /** @type {Map<string, string>} The last event of each topic, for a tab that has just opened. */
  const latest = new Map();

  /** @type {AbortController | null} */
  let reading = null;
  let heardAt = performance.now() - TAKE_OVER_MS / 2;

  /** @param {[string, string][]} events */
  function take(events) {
    heardAt = performance.now();
    for (const [topic, json] of events) {
      latest.set(topic, json);
      receive(topic, JSON.parse(json));
    }
  }

  async function lead() {
    const mine = (reading = new AbortController());
    heardAt = performance.now();
    try {
      await read(await call('events', { signal: mine.signal }), events => {
        take(events);
        tabs.postMessage({ from: me, events });
      });
    } catch (failure) {
      lost(asRefusal(failure));
    }
    mine.abort();
    [reading, heardAt] = [null, performance.now() + RETRY_MS - TAKE_OVER_MS];
  }

  tabs.onmessage = (/** @type {MessageEvent<Relayed>} */ { data }) => {
    if (data.events && (!reading || data.from < me)) {
      reading?.abort();
      take(data.events);
    } else if (data.isLeaving && !reading) {
      lead();
    } else if (!data.events && reading) {
      tabs.postMessage({ from: me, events: [...latest] });
    }
  };
  tabs.postMessage({ from: me });
  addEventListener('pagehide', () => reading && tabs.postMessage({ from: me, isLeaving: true }));
  setInterval(() => {
    const silentMs = performance.now() - heardAt;
    if (!reading && silentMs > TAKE_OVER_MS) {
      lead();
    } else if (silentMs > DEAD_MS) {
      reading?.abort();
    }
  }, TAKE_OVER_MS / 4);
}

/**
 * Server-sent events, read by hand since EventSource cannot send a token.
 * @param {Response} response
 * @param {(events: [string, string][]) => void} take
 */
async function read(response, take) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const blocks = (rest + chunk.value).split('\n\n');
    rest = blocks.pop() ?? '';
    take(
      blocks
        .map(block => /^event: (.+)\ndata: (.+)$/s.exec(block))
        .filter(found => found !== null)
        .map(found => [found[1], found[2]]),
    );
  }
}
