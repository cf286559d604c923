// @ts-check
// A track's learnt profile against the drawn one, as a grade and as a height, each with its band.
import { svg } from '../frame/dom.js';
import { figure } from '../frame/figures.js';
import { say } from '../frame/words.js';
import { ticks } from './chart.js';

/**
 * @typedef {{from_m: number, to_m: number, drawn_fall_permille: number, fall_permille: number, sd_permille: number,
 *   height_mm: number, height_sd_mm: number}} Piece
 * @typedef {{atM: number, drawn: number, learnt: number, sd: number}} Point
 */

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, FOOT] = [640, 160, 40, 14, 24, 20];

/**
 * Round values between two others.
 * @param {number} least
 * @param {number} most
 * @param {number} count
 */
function marks(least, most, count) {
  const step = ticks(most - least, count)[1];
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) => (first + index) * step || 0);
}

/** @param {string} title @param {Point[]} points @param {number} digits */
function plot(title, points, digits) {
  const [fromM, toM] = [points[0].atM, points[points.length - 1].atM];
  const values = points.flatMap(({ drawn, learnt, sd }) => [drawn, learnt - 2 * sd, learnt + 2 * sd]);
  const [least, most] = [Math.min(...values) - 0.1, Math.max(...values) + 0.1];
  const x = (/** @type {number} */ atM) => +(LEFT + ((WIDTH - LEFT - RIGHT) * (atM - fromM)) / (toM - fromM)).toFixed(1);
  const y = (/** @type {number} */ value) => +(TOP + ((HEIGHT - FOOT - TOP) * (most - value)) / (most - least)).toFixed(1);
  const corners = (/** @type {(point: Point) => number} */ of) => points.map(point => `${x(point.atM)} ${y(of(point))}`);
  const band = [...corners(each => each.learnt + 2 * each.sd), ...corners(each => each.learnt - 2 * each.sd).reverse()];
  return svg(
    'svg',
    { class: 'chart', viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': title },
    svg('text', { x: 0, y: 8, class: 'title' }, title),
    svg('path', { class: 'band', d: `M${band.join('L')}Z` }),
    marks(least, most, 6).map(value => [
      svg('path', { class: 'grid', d: `M${LEFT} ${y(value)}H${WIDTH - RIGHT}` }),
      svg('text', { x: LEFT - 5, y: y(value), class: 'end' }, figure(value, digits)),
    ]),
    marks(fromM, toM, 10).map(atM => svg('text', { x: x(atM), y: HEIGHT - 8, class: 'middle' }, figure(atM))),
    /** @type {const} */ (['drawn', 'learnt']).map((line, index) => {
      const [style, keyX] = [line === 'drawn' ? 'dashed' : 'solid', WIDTH - 120 * (2 - index)];
      return [
        svg('path', { class: `curve ${style}`, d: `M${corners(point => point[line]).join('L')}` }),
        svg('path', { class: `key ${style}`, d: `M${keyX} 8h22` }),
        svg('text', { x: keyX + 27, y: 8 }, say(`calibration.${line}`)),
      ];
    }),
  );
}

/** @param {Piece[]} pieces */
export const profilePlots = pieces => [
  plot(
    say('calibration.fall'),
    pieces.flatMap(({ from_m, to_m, drawn_fall_permille: drawn, fall_permille: learnt, sd_permille: sd }) =>
      [from_m, to_m].map(atM => ({ atM, drawn, learnt, sd })),
    ),
    1,
  ),
  plot(
    say('calibration.height'),
    [
      { atM: pieces[0].from_m, drawn: 0, learnt: 0, sd: 0 },
      ...pieces.map(piece => ({ atM: piece.to_m, drawn: 0, learnt: piece.height_mm, sd: piece.height_sd_mm })),
    ],
    0,
  ),
];
