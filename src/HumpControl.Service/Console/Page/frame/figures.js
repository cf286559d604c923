// @ts-check
// Numbers and times, as each language's railways write them.
import { serviceNow } from './board.js';
import { language, say } from './words.js';

export const KMH_PER_MPS = 3.6;

/** @param {number | null | undefined} value @param {number} digits */
export const figure = (value, digits = 0) =>
  typeof value === 'number' ? value.toFixed(digits).replace('.', language === 'ru' ? ',' : '.') : '—';

/** Russian railways give a wagon's speed in km/h. */
export const speedUnit = () =>
  language === 'ru'
    ? { perMps: KMH_PER_MPS, name: say('unit.kmh'), digits: 1 }
    : { perMps: 1, name: say('unit.mps'), digits: 2 };

/** @param {number | null | undefined} mps */
export function speed(mps) {
  const { perMps, name, digits } = speedUnit();
  return typeof mps === 'number' ? `${figure(mps * perMps, digits)}\u00a0${name}` : '—';
}

/** @param {number | null | undefined} lengthM */
export const metres = lengthM => (typeof lengthM === 'number' ? `${figure(lengthM)}\u00a0${say('unit.m')}` : '—');

/** @param {number[]} parts @param {string} between */
const twoDigits = (parts, between) => parts.map(part => String(part).padStart(2, '0')).join(between);

/**
 * In this computer's time zone.
 * @param {string | number} moment
 */
export function timeOfDay(moment) {
  const at = new Date(moment);
  return twoDigits([at.getHours(), at.getMinutes(), at.getSeconds()], ':');
}

/** @param {string | number} moment */
export function dateAndTime(moment) {
  const at = new Date(moment);
  const parts = [at.getFullYear(), at.getMonth() + 1, at.getDate()];
  return `${language === 'ru' ? twoDigits(parts.reverse(), '.') : twoDigits(parts, '-')} ${timeOfDay(moment).slice(0, 5)}`;
}

/** @param {string} moment */
export function age(moment) {
  const minutes = Math.floor((serviceNow() - Date.parse(moment)) / 60_000);
  const hours = Math.floor(minutes / 60);
  return minutes < 1
    ? say('age.moment')
    : hours < 1
      ? say('age.minutes', { minutes })
      : hours < 48
        ? say('age.hours', { hours, minutes: minutes % 60 })
        : say('age.days', { days: Math.floor(hours / 24) });
}

/** @param {import('../link/types.js').Weather} weather */
export const weatherText = weather =>
  say('weather.text', {
    wind: figure(weather.wind_mps),
    from: figure(weather.wind_from_deg),
    temperature: figure(Math.round(weather.temperature_c) || 0),
  });

/** @param {number} first @param {number} count */
export const span = (first, count) => (count > 1 ? `${first}–${first + count - 1}` : String(first));
