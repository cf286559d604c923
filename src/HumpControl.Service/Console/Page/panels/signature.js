// @ts-check
// Who answers for an order that the next shift will inherit.
import { board } from '../frame/board.js';

/** @param {boolean} isOptional @returns {import('../frame/form.js').Field} */
export const signature = (isOptional = false) => ({
  name: 'name',
  kind: 'text',
  isOptional,
  value: board.session?.tokens_required ? (board.session.name ?? '') : '',
});
