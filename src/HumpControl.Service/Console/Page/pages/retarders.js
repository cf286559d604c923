// @ts-check
// The retarders, a line for each.
import { board } from '../frame/board.js';
import { button, html, opens, row, table } from '../frame/dom.js';
import { say } from '../frame/words.js';
import { openRetarder, retarderFacts, retarderTrouble } from '../panels/retarder.js';

/** @param {import('../link/types.js').Yard} yard */
export function retardersPage(yard) {
  const lines = yard.retarders
    .map((retarder, index) => ({ retarder, index, facts: retarderFacts(retarder, index) }))
    .sort((one, other) => one.retarder.position - other.retarder.position);
  return html(
    'div',
    { class: 'listing scrolls', 'data-key': 'retarders' },
    table(
      [say('column.retarder'), ...lines[0].facts.map(([label]) => label), ''],
      lines.map(({ retarder, index, facts }) =>
        row(
          { 'data-key': retarder.id, class: retarderTrouble(retarder, index)?.mark, ...opens(() => openRetarder(index)) },
          html('b', {}, retarder.id),
          ...facts.map(([, value], place) => (place === facts.length - 1 ? html('span', { class: 'one-line' }, value) : value)),
          button(say(board.isOperator ? 'orders' : 'details'), () => openRetarder(index)),
        ),
      ),
    ),
  );
}
