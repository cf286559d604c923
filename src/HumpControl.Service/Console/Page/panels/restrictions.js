// @ts-check
// The lockouts or closures on one retarder or track. They add up, and each is lifted by itself.

import { board } from '../frame/board.js';
import { button, html } from '../frame/dom.js';
import { age } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { say } from '../frame/words.js';
import { give, onTheWayText } from '../link/orders.js';

/** @import { Restriction } from '../link/types.js' */

/** @param {Restriction} restriction @param {number} track */
export const closes = (restriction, track) =>
  restriction.track === track ||
  (restriction.nobody_works_there === false &&
    board.yard?.retarders.find(each => each.id === restriction.retarder)?.tracks.includes(track) === true);

/** @param {Restriction} restriction */
export const whoseText = ({ reason, name, since }) => `${reason} (${name}, ${age(since)})`;

/**
 * Empty once nothing can reach it any more.
 * @param {import('../link/types.js').CutOnItsWay[]} cuts
 */
export const unprotectedText = cuts => (cuts.length > 0 ? `▲ ${say('coming.unprotected', { cuts: onTheWayText(cuts) })}` : '');

/** @param {Restriction[]} restrictions @param {string} title Of their track or retarder. */
export const restrictionList = (restrictions, title) =>
  restrictions.length > 0 &&
  html(
    'ul',
    { id: 'restrictions' },
    restrictions.map(restriction => {
      const order = restriction.order === 'lock_out' ? 'return_to_service' : 'open_track';
      return html(
        'li',
        { class: 'bar held', 'data-key': restriction.id },
        html('span', {}, `✕ ${whoseText(restriction)}`),
        board.isOperator && button(say(`order.${order}`), () => lift(order, restriction, title), { 'data-key': order }),
      );
    }),
  );

/** @param {string} order @param {Restriction} restriction @param {string} title */
const lift = (order, { id, track, retarder, name, reason }, title) =>
  ask(
    {
      title: `${title}: ${say(`order.${order}`)}`,
      note: `${say('vouch.whose', { name, reason })} ${say(`vouch.${order}`)}`,
      action: say('form.confirm'),
    },
    () => give(order, { track, retarder, restriction: id }),
  );
