// @ts-check
// Rulings on the notes of a hump list. Until a note has one, its wagons are held as no-hump.
import { board, seenRevision } from '../frame/board.js';
import { button, html, row, show, table } from '../frame/dom.js';
import { dateAndTime } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { asRefusal, get } from '../link/api.js';
import { answer, give, refusalText, send } from '../link/orders.js';
import { isHeld, planned, settle } from './holds.js';
/** @import { Marks, Train, TrainNote } from '../link/types.js' */
/** @import { Field } from '../frame/form.js' */

const NUMBERS_SHOWN = 3;

/** @param {Train} train */
const unruled = train => train.notes.filter(note => note.handling === null);

/** @param {Train} train @param {TrainNote} note @param {number} index @returns {Field[]} */
const fieldsOf = (train, { note, handling, remembered, wagons }, index) => [
  {
    name: `ruling-${index}`,
    kind: 'choice',
    label: say('notes.wagons', {
      note,
      count: wagons.length,
      numbers: wagons
        .slice(0, NUMBERS_SHOWN + 1)
        .map((place, shown) => (shown < NUMBERS_SHOWN ? train.wagons[place - 1].wagon : '…'))
        .join(', '),
    }),
    value: handling ?? remembered ?? undefined,
    choices: ['normal', 'careful', 'no_hump'].map(each => [each, say(`ruling.${each}`)]),
  },
  { name: `remember-${index}`, kind: 'tick', label: say('notes.remember') },
];

/**
 * @param {Train} train
 * @param {TrainNote[]} notes
 * @param {boolean} thenStart
 */
const rule = (train, notes, thenStart = false) =>
  ask(
    {
      title: `${train.name}: ${say('notes.title')}`,
      note: say('notes.note'),
      fields: notes.flatMap((note, index) => fieldsOf(train, note, index)),
      action: say(thenStart ? 'notes.confirm_and_start' : 'form.confirm'),
    },
    async answers =>
      (await send('amend', `trains/${train.id}/amendments`, {
        revision: train.revision,
        amend: 'rule',
        rulings: notes.map(({ note }, index) => ({
          note,
          handling: answers[`ruling-${index}`],
          remember: answers[`remember-${index}`],
        })),
      })) ?? (thenStart ? startUnlessHeld(train.id) : null),
  );

let isStarting = false;

/** The next train's notes are asked about first, since each would stop it short of its wagons. A double click is one press. */
export async function start() {
  if (!isStarting) {
    const [next, revision] = [board.trains.find(train => train.state === 'waiting'), seenRevision()];
    isStarting = true;
    /** @type {Train | null} */
    const train = next && board.sheet?.state !== 'humping' ? await get(`trains/${next.id}`).catch(() => null) : null;
    await (train && unruled(train).length > 0 ? rule(train, unruled(train), true) : startUnlessHeld(train?.id, revision));
    isStarting = false;
  }
}

/**
 * Its held cuts come next, and are known only once it is planned.
 * @param {number} [train]
 * @param {number} [revision] As the operator pressed, so that a stop meanwhile calls the start off.
 */
async function startUnlessHeld(train, revision = seenRevision()) {
  answer(() => say('train.planning'));
  const sheet = train ? await planned(train) : null;
  if (sheet?.cuts.some(isHeld)) {
    answer(
      () => say('holds.first'),
      () => true,
    );
    settle(sheet, true);
    return null;
  }

  return give('start', { train, revision });
}

/**
 * Once every note has a ruling, it shows them all, so that a wrong one can be changed.
 * @param {Train} train
 */
export function notesButton(train) {
  const waiting = unruled(train);
  return (
    train.notes.length > 0 &&
    button(
      waiting.length > 0 ? `▲ ${say('notes.rule', { count: waiting.length })}` : say('notes.title'),
      () => rule(train, waiting.length > 0 ? waiting : train.notes),
      { 'data-key': 'notes', class: waiting.length > 0 && 'warning' },
    )
  );
}

export async function openSettledNotes() {
  const body = html('div', { id: 'settled' });
  openPanel(say('notes.settled'), body, true);
  await draw();

  async function draw() {
    try {
      show(body, settledTable(await get('marks')));
    } catch (failure) {
      show(body, html('p', { class: 'refusal' }, refusalText(asRefusal(failure))));
    }
  }

  /** @param {Marks} marks */
  function settledTable({ site, remembered }) {
    return table(
      ['notes.column_note', 'notes.column_ruling', 'column.by', 'column.since'].map(key => say(key)).concat(''),
      [
        ...remembered.map(({ note, handling, by, at }) =>
          row(
            {},
            note,
            say(`ruling.${handling}`),
            by,
            dateAndTime(Date.parse(at)),
            board.isOperator && button(say('notes.forget'), () => send('forget_ruling', 'marks/forget', { note }).then(draw)),
          ),
        ),
        ...site.map(({ note, handling }) => row({}, note, say(`ruling.${handling}`), say('notes.site_file'), '', '')),
      ],
    );
  }
}
