// @ts-check
// Turns the schematic of GET /api/v1/yard into pixels, so that lettering keeps its size on any screen.
import { svg } from '../frame/dom.js';
/** @import { Section, Track, Yard } from '../link/types.js' */

export const HEAD_PX = 20;

/** For the columns beside the tracks' ends. */
export const COLUMNS_PX = 178;

const MARGIN_PX = 8;
const LOWEST_ROW_PX = 13;
const HIGHEST_ROW_PX = 120;

/** @param {[number, number][]} points @param {import('../frame/dom.js').Attributes} attributes */
export const line = (points, attributes) => svg('polyline', { points: points.join(' '), ...attributes });

export class Scale {
  /** @param {Yard} yard @param {number} widthPx @param {number} heightPx */
  constructor(yard, widthPx, heightPx) {
    this.yard = yard;
    this.widthPx = widthPx;
    this.rowPx = Math.min(HIGHEST_ROW_PX, Math.max(LOWEST_ROW_PX, (heightPx - HEAD_PX - 4) / yard.tracks.length));
    this.heightPx = Math.floor(HEAD_PX + this.rowPx * yard.tracks.length);
    this.endPx = widthPx - COLUMNS_PX;
    this.markPx = Math.min(this.rowPx - 2, 22);
  }

  /** @param {number} atM */
  x(atM) {
    const knots = this.yard.scale;
    const next = knots.findIndex(knot => knot.at_m > atM);
    const [from, to] = [knots[next - 1], knots[next]];
    const share =
      next < 0 ? 1 : next === 0 ? 0 : from.share + ((to.share - from.share) * (atM - from.at_m)) / (to.at_m - from.at_m);
    return Math.round(10 * (MARGIN_PX + share * (this.endPx - MARGIN_PX))) / 10;
  }

  /**
   * On a whole pixel, to keep lines sharp.
   * @param {number} row
   */
  y(row) {
    return Math.round(HEAD_PX + (row + 0.5) * this.rowPx);
  }

  /**
   * A section leaves the row of the one before it on a slant.
   * @param {Section} section
   * @param {number} atM
   * @returns {[number, number]}
   */
  point(section, atM) {
    const [fromPx, toPx] = [this.x(section.from_m), this.x(section.on_row_from_m)];
    const before = this.y(section.after === null ? section.row : this.yard.sections[section.after].row);
    const along = toPx > fromPx ? Math.min(1, Math.max(0, (this.x(atM) - fromPx) / (toPx - fromPx))) : 1;
    return [this.x(atM), Math.round(before + (this.y(section.row) - before) * along)];
  }

  /** @param {Section[]} sections In a row, from the top. @param {number} fromM @param {number} toM */
  points(sections, fromM, toM) {
    return sections
      .filter(section => section.to_m >= fromM && section.from_m <= toM)
      .flatMap(section => {
        const [first, last] = [Math.max(fromM, section.from_m), Math.min(toM, section.to_m)];
        return [first, ...[section.on_row_from_m].filter(atM => atM > first && atM < last), last].map(atM =>
          this.point(section, atM),
        );
      });
  }

  /** @param {Track} track */
  way(track) {
    return track.sections.map(index => this.yard.sections[index]);
  }

  /** @param {Track} track */
  rowOf(track) {
    return this.yard.sections[track.sections[track.sections.length - 1]].row;
  }
}
