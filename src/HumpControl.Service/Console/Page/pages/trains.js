// @ts-check
// The trains that are kept, and for one of them its cuts, its wagons or how it was really humped.
import { board, serviceNow } from '../frame/board.js';
import { button, classes, html, row, table } from '../frame/dom.js';
import { dateAndTime, figure } from '../frame/figures.js';
import { paperTable, printPaper, saveCsv } from '../frame/paper.js';
import { say } from '../frame/words.js';
import { Fetched } from '../link/fetched.js';
import { refusalText } from '../link/orders.js';
import { amendButtons } from '../panels/amendments.js';
import { holdsButton } from '../panels/holds.js';
import { faultList, loadList } from '../panels/loading.js';
import { notesButton, openSettledNotes } from '../panels/notes.js';
import { queueButtons } from '../panels/queue.js';
import { handlingText, typeName } from '../panels/wagons.js';
import { cutListPaper, cutTable, outcomeCounts } from './cut-list.js';
/** @import { AsHumped, Sheet, Train, TrainLine, Yard } from '../link/types.js' */
/** @import { Paper } from '../frame/paper.js' */

/** @type {Fetched<Sheet>} */ const sheets = new Fetched();
/** @type {Fetched<Train>} */ const lists = new Fetched();
/** @type {Fetched<AsHumped>} */ const results = new Fetched();

const VIEWS = ['cuts', 'wagons', 'humped'];

/** The stream does not tell when a train behind the one at the crest has been planned. */
const PLAN_LOOK_MS = 2000;

/** @param {Yard} yard */
export function trainsPage(yard) {
  const [, asked, view] = location.hash.split('/');
  const chosen = board.trains.find(train => train.id === Number(asked ?? board.sheet?.train));
  return html(
    'div',
    { class: 'trains', 'data-key': 'trains' },
    html(
      'section',
      {},
      html(
        'div',
        { class: 'bar' },
        html('h2', {}, say('page.trains')),
        board.isOperator && button(say('list.load'), () => loadList(), { id: 'load' }),
      ),
      html(
        'div',
        { class: 'scrolls' },
        board.trains
          .filter(train => train.ending !== 'requeued')
          .toSorted((one, other) => other.id - one.id)
          .map(train =>
            html(
              'a',
              { href: `#trains/${train.id}`, 'data-key': train.id, 'aria-current': train === chosen && 'true' },
              html('b', {}, train.name),
              html('span', {}, say(`train.${train.ending ?? train.state}`), ' · ', say('train.wagons', { wagons: train.wagons })),
            ),
          ),
      ),
      button(say('notes.settled'), openSettledNotes, { id: 'settled-notes' }),
    ),
    chosen
      ? trainView(yard, chosen, VIEWS.includes(view) ? view : chosen.state === 'humped' ? 'humped' : 'cuts')
      : html('p', { class: 'quiet' }, say('desk.no_train')),
  );
}

/** @param {Yard} yard @param {TrainLine} line @param {string} view */
function trainView(yard, line, view) {
  // What is known of a train changes when it is planned, when a cut leaves it, and when a cut enters a track.
  const stamp = [
    line,
    board.sheet?.cuts.map(cut => cut.has_left),
    board.tracks.map(track => track.wagons),
    board.orders[0]?.number,
  ];
  const sheet =
    board.sheet?.train === line.id
      ? board.sheet
      : sheets.of(`trains/${line.id}/cuts`, [stamp, line.state === 'waiting' && Math.floor(serviceNow() / PLAN_LOOK_MS)]);
  const train = lists.of(`trains/${line.id}`, [stamp, sheet?.ready]);
  const humped = view === 'humped' ? results.of(`trains/${line.id}/as-humped`, stamp) : null;
  const paper = humped ? asHumpedPaper(humped) : view === 'cuts' && sheet?.ready ? cutListPaper(sheet) : null;
  const refusal = view === 'humped' ? results.refusal : lists.refusal;
  return html(
    'section',
    { id: 'train', 'data-key': line.id },
    html(
      'div',
      { class: 'bar' },
      html('h2', {}, say('train.heading', { name: line.name, revision: line.revision })),
      board.isOperator && queueButtons(line),
    ),
    board.isOperator &&
      train &&
      line.state !== 'humped' &&
      html('div', { class: 'actions' }, sheet && holdsButton(sheet), notesButton(train), amendButtons(yard, train)),
    html(
      'div',
      { class: 'bar' },
      html(
        'div',
        { class: 'pages' },
        VIEWS.map(name =>
          html('a', { href: `#trains/${line.id}/${name}`, 'aria-current': name === view && 'page' }, say(`view.${name}`)),
        ),
      ),
      paper && [
        button(say('print'), () => printPaper(paper), { id: 'print' }),
        button(say('save_csv'), () => saveCsv(paper.tables[0], `${view}-${line.name}`), { id: 'save' }),
      ],
    ),
    html(
      'div',
      { class: 'scrolls', 'data-key': view },
      refusal && html('p', { class: 'warning' }, refusalText(refusal)),
      sheet && outcomeCounts(sheet),
      view === 'cuts' && sheet && [!sheet.ready && html('p', {}, say('train.planning')), cutTable(sheet, sheet.cuts)],
      view === 'wagons' && train && [faultList('warnings', train.warnings), wagonTable(train)],
      humped && paper && [html('p', {}, paper.note), paperTable(paper.tables[0])],
    ),
  );
}

/** @param {Train} train */
const wagonTable = train =>
  table(
    ['place', 'wagon', 'type', 'axles', 'wagon_length', 'tonnes', 'track', 'cut', 'notes'].map(name => say(`column.${name}`)),
    train.wagons.map((wagon, index) =>
      row(
        { class: classes(wagon.uncoupled && 'quiet') },
        [wagon.uncoupled && '✓ ', index + 1],
        wagon.wagon,
        typeName(wagon.type),
        wagon.axles,
        figure(wagon.length_m, 1),
        figure(wagon.gross_t, 1),
        wagon.track,
        wagon.cut,
        [
          handlingText(wagon.handling),
          wagon.suspect_wheels && say('hold.suspect_wheels'),
          ...train.notes.filter(note => note.wagons.includes(index + 1)).map(note => note.note),
        ]
          .filter(text => text)
          .join('; '),
      ),
    ),
  );

/** @param {AsHumped} train @returns {Paper} */
const asHumpedPaper = ({ name, wagons, not_humped }) => ({
  title: say('paper.as_humped', { name }),
  note: say('paper.as_humped_note', {
    humped: wagons.length,
    misrouted: wagons.filter(wagon => wagon.misrouted).length,
    at: dateAndTime(serviceNow()),
  }),
  tables: [
    {
      head: ['train', 'wagon', 'cut', 'listed_track', 'real_track', 'notes'].map(column => say(`column.${column}`)),
      rows: [
        ...wagons.map(({ wagon, cut, listed_track, track, misrouted }) => ({
          mark: misrouted && /** @type {const} */ ('warning'),
          cells: [name, wagon, cut, listed_track, track, misrouted ? `▲ ${say('humped.misroute')}` : ''],
        })),
        ...not_humped.map(wagon => ({ cells: [name, wagon, '', '', '', say('humped.not_humped')] })),
      ],
    },
  ],
});
