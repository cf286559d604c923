// @ts-check
// The cuts on the plan, and their tags.
import { classes, svg } from '../frame/dom.js';
import { openCut } from '../panels/cut.js';
import { line } from './scale.js';
/** @import { LiveCut } from '../link/types.js' */
/** @import { Scale } from './scale.js' */

/** @param {Scale} scale @param {LiveCut} cut */
function outline(scale, cut) {
  const track = scale.yard.tracks.find(each => each.track === cut.track);
  const rearM = Math.max(scale.yard.scale[0].at_m, cut.front_m - cut.length_m);
  return track && cut.front_m > rearM ? scale.points(scale.way(track), rearM + 0.5, cut.front_m - 0.5) : [];
}

/** @param {LiveCut} cut */
const pressable = cut => ({ 'data-key': `${cut.train}-${cut.first_wagon}`, onclick: () => openCut(cut.train, cut.cut) });

/** @param {Scale} scale @param {LiveCut} cut */
export const cutBody = (scale, cut) =>
  line(outline(scale, cut), {
    ...pressable(cut),
    class: classes('cut', cut.stage, cut.is_in_doubt && 'doubt'),
    'stroke-width': Math.round(scale.markPx / 2),
  });

/**
 * Above the cut where the lines are far apart. In a track it goes on the line, on the side away from the retarder.
 * @param {Scale} scale
 * @param {LiveCut} cut
 */
export function cutTag(scale, cut) {
  const [points, track] = [outline(scale, cut), scale.yard.tracks.find(each => each.track === cut.track)];
  if (!track || points.length === 0 || cut.stage === 'pushed') {
    return null;
  }
  const levelFromM = scale.way(track)[track.sections.length - 1].on_row_from_m;
  const text = `${cut.is_in_doubt ? '? ' : ''}${cut.cut}${cut.front_m > levelFromM ? '' : ` → ${cut.track}`}`;
  const halfPx = (text.length * 0.21 + 0.35) * Math.max(14, scale.markPx);
  const [rearX, [frontX, frontY]] = [points[0][0], points[points.length - 1]];
  const [x, y] =
    cut.front_m > track.bowl_from_m
      ? [frontX + halfPx + 2, frontY]
      : cut.front_m > levelFromM
        ? [Math.max(scale.x(levelFromM) - halfPx, rearX - halfPx - 2), frontY]
        : [frontX - halfPx, Math.max(scale.markPx / 2 + 1, frontY - scale.markPx - 1)];
  return svg(
    'g',
    { ...pressable(cut), class: classes('tag', cut.is_in_doubt && 'warning') },
    svg('rect', { x: x - halfPx, y: y - scale.markPx / 2, width: 2 * halfPx, height: scale.markPx, rx: scale.markPx / 2 }),
    svg('text', { x, y, class: 'middle' }, text),
  );
}
