// @ts-check
// A train's cuts: their notes, their table, and the paper that is printed from them.
import { serviceNow } from '../frame/board.js';
import { classes, html, opens, row, table } from '../frame/dom.js';
import { dateAndTime, figure, span, speed } from '../frame/figures.js';
import { say } from '../frame/words.js';
import { openCut } from '../panels/cut.js';
import { holdText, isHeld } from '../panels/holds.js';
import { trackState } from '../panels/track.js';
/** @import { Sheet, SheetCut } from '../link/types.js' */

/** @typedef {{text: string, mark?: 'stop' | 'warning' | 'held'}} CutNote */

/**
 * The gravest first. A split is routine, and has no mark.
 * @param {SheetCut} cut
 * @returns {CutNote[]}
 */
export function notesOf(cut) {
  /** @type {(CutNote | false)[]} */
  const notes = [
    cut.handling === 'no_hump' && { text: `■ ${say('handling.no_hump')}`, mark: 'stop' },
    isHeld(cut) && { text: `■ ${say('note.held')}: ${holdText(cut)}`, mark: 'stop' },
    cut.is_changed && !cut.has_left && { text: `▲ ${say('note.changed')}`, mark: 'warning' },
    cut.let_go && { text: `▲ ${say('note.let_go')}: ${holdText(cut)}`, mark: 'warning' },
    !cut.has_left && trackState(cut.track)?.closed === true && { text: `✕ ${say('note.closed')}`, mark: 'held' },
    (cut.real_track ?? cut.track) !== cut.track && {
      text: `▲ ${say('note.misroute', { track: cut.real_track })}`,
      mark: 'warning',
    },
    cut.outcome?.too_fast === null && { text: `? ${say('note.unknown')}`, mark: 'warning' },
    cut.outcome?.too_fast === true && { text: `▲ ${say('note.too_fast')}`, mark: 'warning' },
    cut.expected_overspeed_mps !== null &&
      cut.held_for_mps === null && {
        text: `▲ ${say('note.overspeed', { speed: speed(cut.expected_overspeed_mps) })}`,
        mark: 'warning',
      },
    cut.handling === 'careful' && { text: `▲ ${say('handling.careful')}`, mark: 'warning' },
    cut.outcome !== null && cut.outcome.braked_by !== 'controller' && { text: say(`braked.${cut.outcome.braked_by}`) },
    cut.split !== 'none' && { text: say(`split.${cut.split}`) },
  ];
  return notes.filter(note => note !== false);
}

/** @param {SheetCut} cut */
export const noteChips = cut => notesOf(cut).map(note => html('span', { class: classes('chip', note.mark) }, note.text));

/**
 * How many of a train's cuts did not simply go as the controller meant; nothing if all did.
 * @param {Sheet} sheet
 */
export function outcomeCounts(sheet) {
  const outcomes = sheet.cuts.flatMap(cut => cut.outcome ?? []);
  const counts = {
    unknown: outcomes.filter(each => each.too_fast === null).length,
    too_fast: outcomes.filter(each => each.too_fast).length,
    others: outcomes.filter(each => each.braked_by !== 'controller').length,
  };
  const mark = classes(counts.unknown + counts.too_fast > 0 && 'warning');
  return Object.values(counts).some(Boolean) && html('p', { id: 'outcomes', class: mark }, say('train.outcomes', counts));
}

/**
 * The wagon to uncouple behind.
 * @param {SheetCut} cut
 */
export const lastWagon = cut => cut.numbers[cut.numbers.length - 1];

/** @param {Sheet} sheet */
export const cutsToCome = sheet => (sheet.state === 'humped' ? [] : sheet.cuts.filter(cut => !cut.has_left));

/** @param {Sheet} sheet @param {SheetCut[]} cuts */
export const cutTable = (sheet, cuts) =>
  table(
    ['cut', 'track', 'wagons', 'tonnes', 'behind', 'notes'].map(name => say(`column.${name}`)),
    cuts.map(cut =>
      row(
        {
          'data-key': `${sheet.train}-${cut.cut}`,
          class: classes(cut.has_left && 'quiet', cut === cutsToCome(sheet)[0] && 'next'),
          ...opens(() => openCut(sheet.train, cut.cut)),
        },
        [cut.has_left && '✓ ', cut.cut],
        html('b', {}, cut.track),
        cut.numbers.length,
        figure(cut.gross_t),
        lastWagon(cut),
        noteChips(cut),
      ),
    ),
    { class: 'cuts' },
  );

/** @param {Sheet} sheet @returns {import('../frame/paper.js').Paper} */
export const cutListPaper = sheet => ({
  title: say('paper.cut_list', { name: sheet.name }),
  note: say('paper.cut_list_note', {
    revision: sheet.revision,
    cuts: sheet.cuts.length,
    wagons: sheet.cuts.flatMap(cut => cut.numbers).length,
    at: dateAndTime(serviceNow()),
  }),
  tables: [
    {
      head: ['cut', 'track', 'wagons', 'places', 'tonnes', 'behind', 'notes'].map(name => say(`column.${name}`)),
      rows: sheet.cuts.map(cut => ({
        mark: notesOf(cut)[0]?.mark,
        cells: [
          cut.cut,
          cut.track,
          cut.numbers.length,
          span(cut.first_wagon, cut.numbers.length),
          Math.round(cut.gross_t),
          lastWagon(cut),
          notesOf(cut)
            .map(note => note.text)
            .join('; '),
        ],
      })),
    },
  ],
  foot: say('paper.cut_list_foot'),
});
