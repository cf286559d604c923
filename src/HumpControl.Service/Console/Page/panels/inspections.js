// @ts-check
// Wagons that have had a hard coupling, until someone signs them off.
import { board } from '../frame/board.js';
import { button, row, table } from '../frame/dom.js';
import { dateAndTime, speed } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { give } from '../link/orders.js';
import { signature } from './signature.js';
/** @import { Inspection } from '../link/types.js' */

export const INSPECTION_COLUMNS = ['track', 'striking', 'struck', 'speed', 'since'];

/** @param {Inspection} blow */
export const inspectionCells = ({ track, wagons, struck, speed_mps, since }) => [
  track,
  wagons.join(', '),
  struck.join(', ') || say('inspections.unlisted'),
  speed_mps === null ? '?' : speed(speed_mps),
  dateAndTime(since),
];

const open = () => board.status?.inspections ?? [];

/** @param {Inspection} blow */
const signOff = ({ id, wagons, struck }) =>
  ask(
    {
      title: say('order.inspected'),
      note: say('vouch.inspected', { wagons: [...struck, ...wagons].join(', ') }),
      fields: [{ name: 'reason', kind: 'text', label: say('inspections.found') }, signature()],
      action: say('form.confirm'),
    },
    answers => give('inspected', { id, ...answers }),
  );

const inspectionTable = () =>
  table(
    [...INSPECTION_COLUMNS.map(name => say(`column.${name}`)), ''],
    open().map(blow =>
      row({ 'data-key': blow.id }, ...inspectionCells(blow), board.isOperator && button(say('order.inspected'), () => signOff(blow))),
    ),
    { id: 'to-inspect' },
  );

export const inspectionsButton = () =>
  open().length > 0 &&
  button(`▲ ${say('inspections.count', { count: open().length })}`, () => openPanel(say('handover.inspections'), inspectionTable, true), {
    id: 'inspections',
    'data-key': 'inspections',
    class: 'warning',
  });
