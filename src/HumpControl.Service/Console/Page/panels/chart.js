// @ts-check
// A small chart along a cut's route, with the braking positions shaded.
import { svg } from '../frame/dom.js';
import { figure } from '../frame/figures.js';

/** @typedef {{name: string, points: [atM: number, value: number | null][], limit?: number, style: 'solid' | 'dashed'}} Series */

const NAME_WIDTH = 66;
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, FOOT] = [780, 140, 34, 10, 24, 18];

/**
 * Of 1, 2 or 5 times a power of ten.
 * @param {number} most
 * @param {number} count
 */
export function ticks(most, count) {
  const power = 10 ** Math.floor(Math.log10(most / count));
  const step = power * ([1, 2, 5].find(each => most / (each * power) <= count) ?? 10);
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
}

/**
 * @param {{title: string, toM: number, most: number, bands: {fromM: number, toM: number, name: string}[], series: Series[],
 *   marks?: [atM: number, value: number][]}} chart Values above `most` are drawn at it.
 */
export function chart({ title, toM, most, bands, series, marks = [] }) {
  const x = (/** @type {number} */ atM) => +(LEFT + (WIDTH - LEFT - RIGHT) * Math.min(1, Math.max(0, atM / toM))).toFixed(1);
  const y = (/** @type {number} */ value) =>
    +(HEIGHT - FOOT - (HEIGHT - FOOT - TOP) * Math.min(1, Math.max(0, value / most))).toFixed(1);
  const path = (/** @type {Series['points']} */ points) =>
    points
      .map(([atM, value], index) =>
        value === null ? '' : `${typeof points[index - 1]?.[1] === 'number' ? 'L' : 'M'}${x(atM)} ${y(value)}`,
      )
      .join('');
  return svg(
    'svg',
    { class: 'chart', viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': title },
    svg('text', { x: 0, y: 8, class: 'title' }, title),
    bands.map(band => svg('rect', { x: x(band.fromM), y: TOP, width: x(band.toM) - x(band.fromM), height: HEIGHT - FOOT - TOP })),
    // A long cut's bands overlap, so the names come after them all, each where its own begins or the last name ends.
    bands.map((band, index) =>
      svg('text', { x: 2 + Math.max(x(band.fromM), x(bands[0].fromM) + index * NAME_WIDTH), y: HEIGHT - FOOT - 8 }, band.name),
    ),
    ticks(most, 5).map(value => [
      svg('path', { class: 'grid', d: `M${LEFT} ${y(value)}H${WIDTH - RIGHT}` }),
      svg('text', { x: LEFT - 5, y: y(value), class: 'end' }, figure(value, Number.isInteger(value) ? 0 : 1)),
    ]),
    ticks(toM, 10).map(atM => svg('text', { x: x(atM), y: HEIGHT - 8, class: 'middle' }, atM)),
    series.map(({ name, points, limit, style }, index) => {
      const keyX = WIDTH - 215 * (series.length - index);
      return [
        svg('path', { class: `curve ${style}`, d: path(points) }),
        limit !== undefined && svg('path', { class: `limit ${style}`, d: `M${LEFT} ${y(limit)}H${WIDTH - RIGHT}` }),
        svg('path', { class: `key ${style}`, d: `M${keyX} 8h22` }),
        svg('text', { x: keyX + 27, y: 8 }, name),
      ];
    }),
    marks.map(([atM, value]) => svg('circle', { cx: x(atM), cy: y(value), r: 4 })),
  );
}
