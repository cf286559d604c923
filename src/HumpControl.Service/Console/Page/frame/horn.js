// @ts-check
// The alarm's sound. It is a looping buffer, so that it goes on in a hidden tab, whose timers are slowed.

/** @typedef {'stop' | 'stale'} Call */

/** @type {Record<Call, [hertz: number, seconds: number][]>} 0 Hz is a pause. */
const CALLS = {
  stop: [
    [880, 0.3],
    [660, 0.3],
    [880, 0.3],
    [660, 0.3],
    [0, 0.4],
  ],
  stale: [
    [440, 0.2],
    [0, 0.1],
    [440, 0.2],
    [0, 5],
  ],
};
const LOUDNESS = 0.4;

const audio = new AudioContext();

/** @type {{call: Call, source: AudioBufferSourceNode} | null} */
let sounding = null;

/** A browser keeps a page silent until someone has clicked it or pressed a key. */
export const isMuted = () => audio.state !== 'running';

/** @param {() => void} onChange Called when the browser allows sound or takes it away. */
export function wakeHorn(onChange) {
  audio.onstatechange = onChange;
  ['click', 'keydown'].forEach(kind => addEventListener(kind, () => isMuted() && audio.resume()));
}

/**
 * Sounds until it is called with another call, or with null.
 * @param {Call | null} call
 */
export function blow(call) {
  if (call !== (sounding?.call ?? null)) {
    sounding?.source.stop();
    sounding = call && { call, source: play(call, true) };
  }
}

export const testHorn = () => play('stop', false);

/** @param {Call} call @param {boolean} loop */
function play(call, loop) {
  const samples = Float32Array.from(CALLS[call].flatMap(([hertz, seconds]) => tone(hertz, seconds)));
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: audio.sampleRate });
  buffer.copyToChannel(samples, 0);
  const source = new AudioBufferSourceNode(audio, { buffer, loop });
  source.connect(audio.destination);
  source.start();
  return source;
}

/**
 * Faded in and out over 10 ms, or it would click.
 * @param {number} hertz
 * @param {number} seconds
 */
const tone = (hertz, seconds) =>
  Array.from({ length: Math.round(seconds * audio.sampleRate) }, (_, index) => {
    const atS = index / audio.sampleRate;
    return LOUDNESS * Math.min(1, atS * 100, (seconds - atS) * 100) * Math.sin(2 * Math.PI * hertz * atS);
  });
