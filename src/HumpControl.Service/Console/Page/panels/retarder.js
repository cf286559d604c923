// @ts-check
// One retarder: its steps and strength, and its lockout.
import { standingAlarms } from '../frame/alarms.js';
import { board } from '../frame/board.js';
import { button, html } from '../frame/dom.js';
import { age, figure, span } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { give } from '../link/orders.js';
import { signature } from './signature.js';
/** @import { Retarder } from '../link/types.js' */

/** @param {Retarder} retarder */
const lockoutOf = retarder =>
  board.status?.restrictions.find(each => each.order === 'lock_out' && each.retarder === retarder.id);

/**
 * The gravest thing that is wrong with it, if any.
 * @param {Retarder} retarder
 * @param {number} index
 */
export function retarderTrouble(retarder, index) {
  const [live, lockout] = [board.live?.picture?.retarders[index], lockoutOf(retarder)];
  const alarm = standingAlarms().find(each => each.device === retarder.id && each.alarm.startsWith('retarder_'));
  return alarm?.stops
    ? { mark: 'stop', sign: '■', text: say(`alarm.${alarm.alarm}`) }
    : lockout
      ? {
          mark: 'held',
          sign: '✕',
          text: `${say('retarder.locked_out')}: ${lockout.reason} (${lockout.name}, ${age(lockout.since)})`,
        }
      : live?.manual
        ? { mark: 'warning', sign: say('retarder.manual_sign'), text: say('alarm.retarder_manual') }
        : alarm
          ? { mark: 'warning', sign: '!', text: say(`alarm.${alarm.alarm}`) }
          : live?.healthy === false
            ? { mark: 'warning', sign: '!', text: say('retarder.unhealthy') }
            : null;
}

/** @param {number[]} tracks In order. */
const tracksText = tracks =>
  tracks[tracks.length - 1] - tracks[0] === tracks.length - 1 ? span(tracks[0], tracks.length) : tracks.join(', ');

/** @param {Retarder} retarder @param {number} index @returns {[label: string, value: string][]} */
export function retarderFacts(retarder, index) {
  const [live, trouble] = [board.live?.picture?.retarders[index], retarderTrouble(retarder, index)];
  return Object.entries({
    position: figure(retarder.position),
    tracks: tracksText(retarder.tracks),
    commanded: figure(live?.step),
    in_force: figure(live?.step_in_force),
    ceiling: figure(live?.ceiling),
    strength: live?.strength ? `${figure(100 * live.strength)}%` : '—',
    state: trouble ? `${trouble.sign} ${trouble.text}` : say('retarder.automatic'),
  }).map(([name, value]) => [say(`column.${name}`), value]);
}

/** @param {number} index */
export function openRetarder(index) {
  const retarder = board.yard?.retarders[index];
  if (retarder) {
    openPanel(say('retarder.title', { id: retarder.id }), () => [
      html(
        'dl',
        {},
        retarderFacts(retarder, index).map(([label, value]) => [html('dt', {}, label), html('dd', {}, value)]),
      ),
      board.isOperator &&
        html(
          'div',
          { class: 'actions' },
          orderButton(retarder, lockoutOf(retarder) ? 'return_to_service' : 'lock_out'),
          standingAlarms().some(each => each.alarm === 'retarder_fouled' && each.device === retarder.id) &&
            orderButton(retarder, 'cleaned'),
        ),
    ]);
  }
}

/** @param {Retarder} retarder @param {string} order */
const orderButton = (retarder, order) =>
  button(
    say(`order.${order}`),
    () =>
      ask(
        {
          title: `${retarder.id}: ${say(`order.${order}`)}`,
          note: say(`vouch.${order}`, { tracks: tracksText(retarder.tracks) }),
          fields:
            order === 'lock_out'
              ? [{ name: 'reason', kind: 'text' }, signature(), { name: 'nobody_works_there', kind: 'tick' }]
              : [],
          action: say('form.confirm'),
        },
        answers => give(order, { retarder: retarder.id, ...answers }),
      ),
    { 'data-key': order },
  );
