// @ts-check
// Orders for a whole list that waits: moving it up the queue, replacing it and removing it.

import { board } from '../frame/board.js';
import { button } from '../frame/dom.js';
import { ask } from '../frame/form.js';
import { say } from '../frame/words.js';
import { give } from '../link/orders.js';
import { loadList } from './loading.js';

/** @import { TrainLine } from '../link/types.js' */

/** @param {TrainLine} train @param {string} order */
const orderButton = ({ id, name, revision }, order) =>
  button(
    say(`order.${order}`),
    () =>
      ask({ title: `${name}: ${say(`order.${order}`)}`, note: say(`vouch.${order}`), action: say('form.confirm') }, () =>
        give(order, { train: id, revision }),
      ),
    { id: order, 'data-key': order },
  );

/** @param {TrainLine} train */
export const queueButtons = train =>
  train.state === 'waiting' && [
    train !== board.trains.find(each => each.state === 'waiting') && orderButton(train, 'move_up'),
    button(say('list.replace'), () => loadList(undefined, train), { id: 'replace', 'data-key': 'replace' }),
    orderButton(train, 'remove_train'),
  ];
