// @ts-check
// One retarder: its steps and strength, and its lockout.
import { standingAlarms } from '../frame/alarms.js';
import { board } from '../frame/board.js';
import { button, html } from '../frame/dom.js';
import { figure, span } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { give } from '../link/orders.js';
import { restrictionList, unprotectedText, whoseText } from './restrictions.js';
import { signature } from './signature.js';
/** @import { Retarder } from '../link/types.js' */

/** @param {Retarder} retarder */
const lockoutsOf = retarder => board.status?.restrictions.filter(each => each.retarder === retarder.id) ?? [];

/**
 * The gravest thing that is wrong with it, if any.
 * @param {Retarder} retarder
 * @param {number} index
 */
export function retarderTrouble(retarder, index) {
  const [live, lockouts] = [board.live?.picture?.retarders[index], lockoutsOf(retarder)];
  const unprotected = lockouts.map(each => unprotectedText(each.on_the_way)).find(Boolean);
  const alarm = standingAlarms().find(each => each.device === retarder.id && each.alarm.startsWith('retarder_'));
  return alarm?.stops
    ? { mark: 'stop', sign: '■', text: say(`alarm.${alarm.alarm}`) }
    : lockouts.length > 0
      ? {
          mark: unprotected ? 'warning' : 'held',
          sign: '✕',
          text: unprotected ?? `${say('retarder.locked_out')}: ${lockouts.map(whoseText).join('; ')}`,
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
      restrictionList(lockoutsOf(retarder), retarder.id),
      board.isOperator &&
        html(
          'div',
          { class: 'actions' },
          orderButton(retarder, 'lock_out'),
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
