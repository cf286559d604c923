// @ts-check
// The live plan of the yard: lines and switches, track fill, retarders and cuts.
import { board } from '../frame/board.js';
import { classes, svg } from '../frame/dom.js';
import { figure } from '../frame/figures.js';
import { say } from '../frame/words.js';
import { openRetarder, retarderTrouble } from '../panels/retarder.js';
import { cutsComing, openTrack, shoesInShort, trackState } from '../panels/track.js';
import { cutBody, cutTag } from './plan-cuts.js';
import { HEAD_PX, line, Scale } from './scale.js';
/** @import { Picture, Retarder, Section, Track, Yard } from '../link/types.js' */

const BLADE_PX = 13;
const SHORT_OF_ROOM_M = 45;

/** Where each column ends, from the tracks' ends. */
const COLUMNS = { track: 34, free: 106, shoes: 170 };

/** @param {Yard} yard @param {number} widthPx @param {number} heightPx */
export function plan(yard, widthPx, heightPx) {
  const [scale, picture] = [new Scale(yard, widthPx, heightPx), board.live?.picture ?? null];
  return svg(
    'svg',
    {
      id: 'plan',
      width: widthPx,
      height: scale.heightPx,
      'font-size': Math.round(Math.min(16, scale.rowPx * 0.55 + 3.5)),
      'aria-label': yard.name,
    },
    heads(scale),
    svg(
      'g',
      {},
      yard.tracks.map((track, index) => trackRow(scale, track, picture?.free_length_m[index] ?? null)),
    ),
    svg(
      'g',
      { class: 'rails' },
      yard.sections.map(section => rail(scale, section, picture)),
    ),
    svg(
      'g',
      {},
      yard.tracks.filter(track => trackState(track.track)?.closed).map(track => closure(scale, track)),
    ),
    svg(
      'g',
      { id: 'cuts' },
      picture?.cuts.map(cut => cutBody(scale, cut)),
    ),
    svg(
      'g',
      {},
      yard.retarders.map((retarder, index) => retarderMark(scale, retarder, index)),
    ),
    svg(
      'g',
      {},
      picture?.cuts.map(cut => cutTag(scale, cut)),
    ),
  );
}

/** @param {Scale} scale */
function heads(scale) {
  const { yard } = scale;
  const positions = [...new Set(yard.retarders.map(retarder => retarder.position))].map(position => {
    const middles = yard.retarders
      .filter(each => each.position === position)
      .map(each => scale.x((each.from_m + each.to_m) / 2));
    return svg(
      'text',
      { x: (Math.min(...middles) + Math.max(...middles)) / 2, y: 10, class: 'middle' },
      say('plan.position', { position }),
    );
  });
  const [crestX, crestY] = [scale.x(0), scale.y(yard.sections.find(section => section.after === null)?.row ?? 0)];
  return svg(
    'g',
    { class: 'heads' },
    positions,
    line(
      [
        [crestX, crestY - 10],
        [crestX, crestY + 16],
      ],
      {},
    ),
    svg('text', { x: crestX, y: crestY + 26, class: 'middle' }, say('plan.crest')),
    Object.entries(COLUMNS).map(([name, endPx]) =>
      svg(
        'text',
        { x: scale.endPx + endPx, y: 10, class: 'end' },
        name === 'shoes' && svg('title', {}, say('plan.shoes_note')),
        say(`plan.${name}`),
      ),
    ),
  );
}

/**
 * Whether every switch from the crest lies for this section.
 * @param {Yard} yard
 * @param {Section} section
 * @param {Picture} picture
 * @returns {boolean}
 */
function isLined(yard, section, picture) {
  const before = section.after === null ? null : yard.sections[section.after];
  return (
    !before || ((before.switch === null || picture.switches[before.switch] === section.branch) && isLined(yard, before, picture))
  );
}

/**
 * A switch's blade lies along the branch that it is set for; a moving switch has none.
 * @param {Scale} scale
 * @param {Section} section
 * @param {Picture | null} picture
 */
function rail(scale, section, picture) {
  const points = scale.points([section], section.from_m, section.to_m);
  const [[fromX, fromY], [toX, toY], end] = [points[0], points[1], points[points.length - 1]];
  const share = Math.min(1, BLADE_PX / Math.hypot(toX - fromX, toY - fromY));
  const before = section.after === null ? null : scale.yard.sections[section.after].switch;
  return svg(
    'g',
    {},
    line(points, { class: picture && isLined(scale.yard, section, picture) && 'lined' }),
    section.switch !== null && svg('circle', { cx: end[0], cy: end[1], r: 3, class: picture?.switches[section.switch] }),
    before !== null &&
      picture?.switches[before] === section.branch &&
      line([points[0], [fromX + (toX - fromX) * share, fromY + (toY - fromY) * share]], { class: 'blade' }),
  );
}

/** @param {Scale} scale @param {Track} track @param {number | null} freeM */
function trackRow(scale, track, freeM) {
  const [row, state] = [scale.rowOf(track), trackState(track.track)];
  const [y, fromPx] = [scale.y(row), scale.x(track.bowl_from_m)];
  const fillPx = scale.x(Math.min(track.end_m, track.bowl_from_m + (freeM ?? Infinity)));
  const isShort = freeM !== null && freeM < SHORT_OF_ROOM_M;
  const cells = {
    track: track.track,
    free: freeM === null ? '?' : `${isShort ? '▲ ' : ''}${figure(freeM)}`,
    shoes: shoesInShort(state),
  };
  return svg(
    'g',
    {
      class: classes('track', row % 2 === 1 && 'odd', isShort && 'short'),
      'data-track': track.track,
      onclick: () => openTrack(track.track),
    },
    svg('rect', {
      class: 'band',
      x: fromPx,
      y: HEAD_PX + row * scale.rowPx,
      width: scale.widthPx - fromPx,
      height: scale.rowPx,
    }),
    svg('rect', {
      class: 'fill',
      x: fillPx,
      y: y - scale.markPx / 4,
      width: scale.x(track.end_m) - fillPx,
      height: scale.markPx / 2,
    }),
    Object.entries(COLUMNS).map(([name, endPx]) =>
      svg('text', { x: scale.endPx + endPx, y, class: `end ${name}` }, Reflect.get(cells, name)),
    ),
  );
}

/** @param {Scale} scale @param {Track} track */
function closure(scale, track) {
  const isProtected = cutsComing(track.track).length === 0;
  const [y, widthPx] = [scale.y(scale.rowOf(track)), (isProtected ? 40 : 70) + 2.4 * scale.markPx];
  return svg(
    'g',
    { class: isProtected ? 'closed' : 'closed unprotected' },
    svg('rect', { x: scale.endPx - widthPx, y: y - scale.markPx / 2, width: widthPx, height: scale.markPx }),
    svg('text', { x: scale.endPx - widthPx / 2, y, class: 'middle' }, isProtected ? `✕ ${say('track.closed')}` : `▲ ${say('track.closing')}`),
  );
}

/**
 * Open, it is an empty frame; braking, it is filled and shows its step.
 * @param {Scale} scale
 * @param {Retarder} retarder
 * @param {number} index
 */
function retarderMark(scale, retarder, index) {
  const [step, trouble] = [board.live?.picture?.retarders[index].step_in_force ?? 0, retarderTrouble(retarder, index)];
  const [fromPx, toPx, y] = [
    scale.x(retarder.from_m),
    scale.x(retarder.to_m),
    scale.y(scale.yard.sections[retarder.section].row),
  ];
  return svg(
    'g',
    {
      class: classes('retarder', step > 0 && 'braking', trouble?.mark),
      'data-retarder': retarder.id,
      onclick: () => openRetarder(index),
    },
    svg('title', {}, [retarder.id, trouble?.text].filter(Boolean).join(': ')),
    svg('rect', { x: fromPx, y: y - scale.markPx / 2, width: toPx - fromPx, height: scale.markPx }),
    svg('text', { x: (fromPx + toPx) / 2, y, class: 'middle' }, trouble?.sign, step > 0 && step),
  );
}
