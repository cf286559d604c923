// @ts-check
// Cuts that must not roll as they are listed. They are settled together, so that the train need not stop for each.
import { board } from '../frame/board.js';
import { button } from '../frame/dom.js';
import { speed } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { say } from '../frame/words.js';
import { get } from '../link/api.js';
import { give, send } from '../link/orders.js';
import { signature } from './signature.js';
/** @import { Sheet, SheetCut } from '../link/types.js' */
/** @import { Answers, Field } from '../frame/form.js' */

const PLAN_LOOK_MS = 500;
const MOST_LOOKS = 120;

/** @param {SheetCut} cut */
export const isHeld = cut => cut.hold !== 'none' && !cut.let_go && !cut.has_left;

/** @param {SheetCut} cut */
export const holdText = cut => say(`hold.${cut.hold}`, { speed: speed(cut.held_for_mps) });

/** @param {string[]} remedies @returns {[string, string][]} */
const named = remedies => remedies.map(each => [each, say(`settle.${each}`)]);

/** @param {SheetCut} cut @returns {Field} */
const fieldOf = cut => ({
  name: `cut-${cut.cut}`,
  kind: 'choice',
  isOptional: true,
  label: say('holds.cut', { cut: cut.cut, wagon: cut.numbers[0], wagons: cut.numbers.length, track: cut.track, why: holdText(cut) }),
  choices: [
    ...named(cut.numbers.length > 1 ? ['set_aside', 'split', 'let_go'] : ['set_aside', 'let_go']),
    ...board.tracks
      .filter(each => !each.closed && each.track !== cut.track)
      .map(each => each.track)
      .sort((one, other) => one - other)
      .map(track => /** @type {[number, string]} */ ([track, say('settle.track', { track })])),
  ],
});

/** @param {Sheet} sheet @param {boolean} thenStart */
export function settle(sheet, thenStart = false) {
  const held = sheet.cuts.filter(isHeld);
  ask(
    {
      title: `${sheet.name}: ${say('holds.title')}`,
      note: say('holds.note'),
      fields: [
        ...held.map(fieldOf),
        { name: 'others', kind: 'choice', choices: named(['set_aside', 'let_go']), isOptional: true },
        { name: 'reason', kind: 'text', isOptional: true, label: say('holds.reason') },
        signature(true),
      ],
      action: say('form.confirm'),
    },
    answers => carryOut(sheet, held, answers, thenStart),
  );
}

/**
 * A train whose list has changed is not started: its wagons may have to be taken out first.
 * @param {Sheet} sheet @param {SheetCut[]} held @param {Answers} answers @param {boolean} thenStart
 */
async function carryOut(sheet, held, answers, thenStart) {
  const remedyFor = (/** @type {SheetCut} */ cut) => answers[`cut-${cut.cut}`] ?? answers.others;
  const [going, changed] = [true, false].map(goes => held.filter(cut => (remedyFor(cut) === 'let_go') === goes));
  if (held.some(cut => remedyFor(cut) === undefined)) {
    return say('holds.unsettled');
  }
  if (going.length > 0 && !(answers.name && answers.reason)) {
    return say('holds.unsigned');
  }
  if (sheet.cuts.every(cut => changed.includes(cut) && remedyFor(cut) === 'set_aside')) {
    return sheet.state === 'waiting' ? give('remove_train', { train: sheet.train, revision: sheet.revision }) : give('withdraw', { train: sheet.train });
  }
  const cuts = changed.map(cut => ({
    first_wagon: cut.first_wagon,
    wagons: cut.numbers.length,
    ...(typeof remedyFor(cut) === 'number' ? { track: remedyFor(cut) } : { [remedyFor(cut)]: true }),
  }));
  const amendment = { revision: sheet.revision, amend: 'settle', cuts };
  return cuts.length > 0
    ? ((await send('amend', `trains/${sheet.train}/amendments`, amendment)) ??
        letGo(going.length > 0 ? await planned(sheet.train) : null, going, answers))
    : ((await letGo(sheet, going, answers)) ?? (thenStart ? give('start', { train: sheet.train }) : null));
}

/**
 * Only cuts that are still as the operator saw them. Any other stays held, and is asked about again.
 * @param {Sheet | null} sheet @param {SheetCut[]} seen @param {Answers} answers
 */
async function letGo(sheet, seen, { name, reason }) {
  const outline = (/** @type {SheetCut} */ cut) => `${cut.numbers} ${cut.track} ${cut.hold}`;
  for (const { cut } of sheet?.cuts.filter(each => isHeld(each) && seen.map(outline).includes(outline(each))) ?? []) {
    const refusal = await give('let_go', { train: sheet?.train, revision: sheet?.revision, cut, name, reason });
    if (refusal) {
      return refusal;
    }
  }
  return null;
}

/**
 * Null if the service does not answer, or takes too long.
 * @param {number} train
 * @returns {Promise<Sheet | null>}
 */
export async function planned(train) {
  for (let looks = 0; looks < MOST_LOOKS; looks++) {
    /** @type {Sheet | null} */
    const sheet = await get(`trains/${train}/cuts`).catch(() => null);
    if (sheet?.ready !== false) {
      return sheet;
    }
    await new Promise(resolve => setTimeout(resolve, PLAN_LOOK_MS));
  }
  return null;
}

/** @param {Sheet} sheet */
export function holdsButton(sheet) {
  const count = sheet.state === 'humped' ? 0 : sheet.cuts.filter(isHeld).length;
  return (
    board.isOperator &&
    count > 0 &&
    button(`■ ${say('holds.settle', { count })}`, () => settle(sheet), { id: 'holds', 'data-key': 'holds', class: 'warning' })
  );
}
