// @ts-check
// All that stands from this shift, and for how long it has stood.
import { alarmGrade, alarmText, standingAlarms } from '../frame/alarms.js';
import { board, serviceNow } from '../frame/board.js';
import { progressText } from '../frame/desk.js';
import { button, html } from '../frame/dom.js';
import { age, dateAndTime, metres, timeOfDay, weatherText } from '../frame/figures.js';
import { paperTable, printPaper } from '../frame/paper.js';
import { knows, say } from '../frame/words.js';
import { whyText } from '../link/orders.js';
import { INSPECTION_COLUMNS, inspectionCells } from '../panels/inspections.js';
import { closes, unprotectedText } from '../panels/restrictions.js';
/** @import { Paper, PaperRow, PaperTable } from '../frame/paper.js' */

/** @param {string} name @param {string[]} columns @param {PaperRow[]} rows @returns {PaperTable} */
const part = (name, columns, rows) => ({
  caption: say(`handover.${name}`),
  head: columns.map(column => say(`column.${column}`)),
  rows,
  none: say('handover.none'),
});

/** @param {string} moment */
const since = moment => [dateAndTime(moment), age(moment)];

/** @param {import('../link/types.js').Status} status @returns {PaperTable[]} */
const standing = ({ restrictions, manual_levers, typed_in, inspections, withdrawn }) => [
  part(
    'alarms',
    ['grade', 'alarm', 'state', 'since', 'age'],
    standingAlarms().map(alarm => ({
      mark: alarm.stops ? 'stop' : 'warning',
      cells: [
        alarmGrade(alarm),
        alarmText(alarm),
        say(alarm.acknowledged ? 'alarms.acknowledged' : 'alarms.new'),
        ...since(alarm.since),
      ],
    })),
  ),
  part(
    'inspections',
    INSPECTION_COLUMNS,
    inspections.map(each => ({ mark: 'warning', cells: inspectionCells(each) })),
  ),
  part(
    'closures',
    ['track', 'reason', 'by', 'since', 'age'],
    restrictions
      .filter(each => !each.nobody_works_there)
      .map(each => ({
        mark: each.on_the_way.length > 0 ? 'warning' : 'held',
        cells: [
          board.yard?.tracks.flatMap(({ track }) => (closes(each, track) ? [track] : [])).join(', ') ?? '',
          [unprotectedText(each.on_the_way), each.retarder && say('handover.by_lockout', { id: each.retarder }), each.reason]
            .filter(Boolean)
            .join('. '),
          each.name,
          ...since(each.since),
        ],
      })),
  ),
  part(
    'lockouts',
    ['retarder', 'reason', 'by', 'since', 'age'],
    restrictions
      .filter(each => each.order === 'lock_out')
      .map(each => ({
        mark: 'held',
        cells: [
          each.retarder ?? '',
          `${each.reason} (${say(each.nobody_works_there ? 'retarder.tracks_open' : 'retarder.tracks_closed')})`,
          each.name,
          ...since(each.since),
        ],
      })),
  ),
  part(
    'withdrawn',
    ['train', 'wagons_in_full', 'since', 'age'],
    withdrawn.map(each => ({ mark: 'warning', cells: [each.name, each.wagons.join(', '), ...since(each.since)] })),
  ),
  part(
    'levers',
    ['retarder', 'since', 'age'],
    manual_levers.map(each => ({ mark: 'warning', cells: [each.retarder, ...since(each.since)] })),
  ),
  part(
    'typed_in',
    ['what', 'value', 'by', 'since', 'age'],
    typed_in.map(each => ({
      cells: [
        say(`typed.${each.what}`, { track: each.track }),
        each.what === 'weather' ? weatherText(each) : metres(each.free_length_m),
        each.by ?? '—',
        ...since(each.at),
      ],
    })),
  ),
];

const lastOrders = () =>
  part(
    'orders',
    ['time', 'order', 'by', 'outcome'],
    board.orders.map(each => ({
      cells: [
        timeOfDay(each.at),
        [
          knows(`order.${each.order}`) ? say(`order.${each.order}`) : each.order,
          each.retarder ?? each.device,
          each.track && say('place.track', { track: each.track }),
        ]
          .filter(Boolean)
          .join(': '),
        each.by ?? '—',
        [say(`given.${each.outcome}`), each.cause && say(`alarm.${each.cause}`), each.why && whyText(each)]
          .filter(Boolean)
          .join(': '),
      ],
    })),
  );

/** @param {import('../link/types.js').Yard} yard */
export function handoverPage(yard) {
  const waiting = board.trains
    .filter(train => train.state !== 'humped')
    .map(train => (train.state === 'humping' ? progressText() : `${train.name} (${say('train.waiting')})`));

  /** @type {Paper} */
  const paper = {
    title: say('handover.title', { yard: yard.name }),
    note: say('handover.note', {
      at: dateAndTime(serviceNow()),
      mode: say(`handover.mode_${board.live?.picture?.mode ?? 'unknown'}`),
      trains: waiting.join('; ') || '—',
    }),
    tables: board.status ? standing(board.status) : [],
    foot: say('handover.foot'),
  };
  return html(
    'div',
    { class: 'handover', 'data-key': 'handover' },
    html(
      'section',
      { id: 'standing' },
      html(
        'div',
        { class: 'bar' },
        html('h2', {}, paper.title),
        button(say('print'), () => printPaper({ ...paper, tables: [...paper.tables, lastOrders()] }), { id: 'print' }),
      ),
      html('div', { class: 'scrolls' }, html('p', {}, paper.note), paper.tables.map(paperTable)),
    ),
    html('div', { class: 'scrolls' }, paperTable(lastOrders())),
  );
}
