// @ts-check
// One cut: why it may be braked no harder, and its speed and stability along its route.
import { board, serviceNow } from '../frame/board.js';
import { button, html } from '../frame/dom.js';
import { figure, metres, speed, speedUnit } from '../frame/figures.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { Fetched } from '../link/fetched.js';
import { refusalText } from '../link/orders.js';
import { retargetCut } from './amendments.js';
import { chart } from './chart.js';
/** @import { CutPosition, CutStory, Yard } from '../link/types.js' */

const REFRESH_MS = 1000;

/** Far above the limits a coefficient is of no interest, and unbraked it may be hundreds. */
const HIGHEST_COEFFICIENT = 5;

/**
 * It stays with the cut's wagons, whatever number an amendment gives them.
 * @param {number} train @param {number} cut
 */
export function openCut(train, cut) {
  /** @type {Fetched<CutStory>} */
  const story = new Fetched();
  /** @type {Fetched<import('../link/types.js').Sheet>} */
  const sheets = new Fetched();
  const line = () => board.trains.find(each => each.id === train);
  const opened = line()?.revision;
  /** @type {string | undefined} */
  let leader;
  let stamp = 0;
  openPanel(
    `${say('cut.number', { cut })}, ${say('train.named', { name: line()?.name ?? train })}`,
    () => {
      const told = story.of(`trains/${train}/cuts/${cut}`, stamp);
      stamp = told?.has_ended ? stamp : Math.floor(serviceNow() / REFRESH_MS);
      leader ??= told?.numbers[0];
      if (leader && Math.max(line()?.revision ?? 0, told?.revision ?? 0) !== opened) {
        const sheet = sheets.of(`trains/${train}/cuts`, Math.floor(serviceNow() / REFRESH_MS));
        const isFresh = sheet?.ready && sheet.revision === line()?.revision;
        const now = isFresh && sheet.cuts.find(each => each.numbers.includes(leader ?? ''));
        if (now) {
          queueMicrotask(() => openCut(train, now.cut));
        }

        return html('p', {}, say(isFresh && !now ? 'cut.gone' : 'train.planning', { wagon: leader }));
      }

      return [
        story.refusal && html('p', { class: 'refusal' }, refusalText(story.refusal)),
        told && board.yard && storyView(board.yard, told),
      ];
    },
    true,
  );
}

/** @param {Yard} yard @param {CutStory} cut */
const storyView = (yard, cut) => [
  html(
    'div',
    { class: 'bar' },
    html(
      'p',
      {},
      html('b', {}, say('cut.facts', { track: cut.track, wagons: cut.numbers.length, tonnes: figure(cut.gross_t) })),
      ' ',
      ending(cut),
      cut.outcome &&
        cut.outcome.braked_by !== 'controller' &&
        html('span', { class: 'chip' }, say(`braked.${cut.outcome.braked_by}`)),
    ),
    board.isOperator && !cut.has_left && button(say('amend.retarget'), () => retargetCut(yard, cut), { id: 'retarget' }),
  ),
  html(
    'ul',
    { id: 'reasons' },
    cut.positions.map(position =>
      html(
        'li',
        {},
        html('b', {}, say('plan.position', { position: position.position }), '. '),
        reason(position),
        ' ',
        html('span', { class: 'quiet' }, speeds(position)),
      ),
    ),
  ),
  cut.curve_is_partial && html('p', { class: 'warning' }, `? ${say('cut.partial')}`),
  cut.curve.length > 1
    ? charts(yard, cut)
    : html('p', { class: 'quiet' }, say(cut.has_left ? 'cut.forgotten' : 'cut.not_rolled')),
  html('p', { class: 'quiet' }, say('cut.wagons', { numbers: cut.numbers.map(wagonText(cut)).join(', ') })),
];

/** @param {CutStory} cut */
const wagonText = cut => (/** @type {string} */ number, /** @type {number} */ index) => {
  const measured = cut.measured.find(each => each.wagon === cut.first_wagon + index);
  return measured ? say('cut.measured', { number, axles: measured.axles, length: figure(measured.length_m, 1) }) : number;
};

/** @param {CutStory} cut */
const ending = ({ was_lost, outcome, coupling_mps, coupling_limit_mps, gap_m }) =>
  was_lost || outcome?.too_fast === null
    ? html('span', { class: 'chip warning' }, `▲ ${say('cut.lost')}`)
    : coupling_mps === null
      ? gap_m !== null && say('cut.gap', { gap: metres(gap_m) })
      : coupling_mps > coupling_limit_mps
        ? html(
            'span',
            { class: 'chip warning' },
            `▲ ${say('cut.too_fast', { speed: speed(coupling_mps), limit: speed(coupling_limit_mps) })}`,
          )
        : say('cut.coupling', { speed: speed(coupling_mps) });

/** @param {CutPosition} position */
function reason({ ceiling, top_step, highest_span_step, limited_by }) {
  if (ceiling === null || !limited_by) {
    return ceiling === null
      ? say('ceiling.unknown')
      : say(ceiling < top_step ? 'ceiling.unexplained' : 'ceiling.top', { step: ceiling });
  }
  const { wagon, number, gross_t, weighed_t, length_m, mode } = limited_by;
  const mass = say(weighed_t === null ? 'ceiling.mass' : 'ceiling.masses', { listed: figure(gross_t), weighed: figure(weighed_t) });
  const limit = say('ceiling.limited', {
    step: ceiling,
    top: top_step,
    next: ceiling + 1,
    place: wagon,
    wagon: number,
    figures: length_m === null ? mass : say('ceiling.measured', { mass, length: figure(length_m, 1) }),
    failure: say(`failure.${mode}`),
  });
  return (highest_span_step ?? 0) > ceiling ? `${limit} ${say('ceiling.spans', { step: highest_span_step })}` : limit;
}

/** @param {CutPosition} position */
const speeds = ({ target_mps, passage }) =>
  passage
    ? say('cut.passage', {
        entry: speed(passage.entry_mps),
        exit: speed(passage.exit_mps),
        target: speed(target_mps),
        step: passage.highest_step,
      })
    : target_mps !== null && say('cut.target', { target: speed(target_mps) });

/** @param {Yard} yard @param {CutStory} cut */
function charts({ limits }, { curve, positions, length_m }) {
  const unit = speedUnit();

  // Places are those of the cut's front, which is a cut's length past a position when the last axle leaves it.
  const bands = positions.map(each => ({
    fromM: each.from_m,
    toM: each.to_m + length_m,
    name: say('plan.position', { position: each.position }),
  }));
  const toM = Math.max(curve[curve.length - 1].front_m, bands[bands.length - 1].toM + 20);
  const coefficient = (/** @type {'wheel_on_rail' | 'wheel_on_shoe'} */ name) => ({
    name: say(`chart.${name}`, { limit: figure(limits[name], 1) }),
    limit: limits[name],
    points: curve.map(point => /** @type {[number, number | null]} */ ([point.front_m, point[name]])),
  });
  return [
    chart({
      title: say('chart.speed', { unit: unit.name }),
      toM,
      bands,
      most: 1.1 * unit.perMps * Math.max(2, ...curve.map(point => point.speed_mps)),
      series: [
        {
          name: say('chart.speed_key'),
          style: 'solid',
          points: curve.map(point => [point.front_m, point.speed_mps * unit.perMps]),
        },
      ],
      marks: positions.flatMap((each, index) =>
        each.target_mps === null ? [] : [[bands[index].toM, each.target_mps * unit.perMps]],
      ),
    }),
    chart({
      title: say('chart.stability'),
      toM,
      bands,
      most: HIGHEST_COEFFICIENT,
      series: [
        { ...coefficient('wheel_on_rail'), style: 'solid' },
        { ...coefficient('wheel_on_shoe'), style: 'dashed' },
      ],
    }),
  ];
}
