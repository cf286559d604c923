// @ts-check
// Whether the picture can be believed. The stream may be silent or run late, the scan may stand, or its readings may be old.
import { board } from '../frame/board.js';

/** @typedef {{cause: 'connecting' | 'stream' | 'scan' | 'field', forMs: number}} Staleness */

const STALE_MS = 1000;

/** A frame tells of a scan that stands up to two frames after the fact. */
const STALE_SCAN_MS = 700;

/** Two computers' clocks drift apart by far less than this share. */
const DRIFT = 0.001;

/** This page's clock less the service's, for the frame that came quickest. */
let offsetMs = Infinity;
let last = { startedAt: NaN, uptimeMs: 0 };

/** @param {import('./types.js').Live} live */
export function noteFrame({ now, uptime_ms: uptimeMs }) {
  const startedAt = Date.parse(now) - uptimeMs;
  const isSameRun = Math.abs(startedAt - last.startedAt) < STALE_MS;
  offsetMs = Math.min(isSameRun ? offsetMs + DRIFT * (uptimeMs - last.uptimeMs) : Infinity, performance.now() - uptimeMs);
  last = { startedAt, uptimeMs };
}

/**
 * Null while all is fresh.
 * @returns {Staleness | null}
 */
export function staleness() {
  const live = board.live;
  if (!live) {
    return { cause: 'connecting', forMs: 0 };
  }
  const frameAgeMs = performance.now() - offsetMs - live.uptime_ms;
  const fieldAgeMs = live.picture?.age_ms ?? 0;
  return frameAgeMs > STALE_MS
    ? { cause: 'stream', forMs: frameAgeMs }
    : live.scan_age_ms > STALE_SCAN_MS || !live.picture
      ? { cause: 'scan', forMs: live.scan_age_ms }
      : fieldAgeMs > STALE_SCAN_MS
        ? { cause: 'field', forMs: fieldAgeMs }
        : null;
}
