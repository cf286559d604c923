// @ts-check
// A form in the panel. It stays open, with what was typed, until its order is done.
import { board } from './board.js';
import { html, show } from './dom.js';
import { closePanel, openPanel } from './panel.js';
import { say } from './words.js';

/**
 * @typedef {object} Field
 * @property {string} name Its key in the order, and after `field.` in the dictionary.
 * @property {'text' | 'number' | 'whole' | 'choice' | 'tick'} kind
 * @property {string} [label] In place of the dictionary's.
 * @property {string | number} [value]
 * @property {[least: number, most: number]} [range]
 * @property {[value: string | number, label: string][]} [choices]
 * @property {boolean} [isOptional]
 */
/** @typedef {Record<string, any>} Answers */

const LONGEST_TEXT = 200;

/**
 * @param {{title: string, note?: string, fields?: Field[], action: string}} form
 * @param {(answers: Answers) => Promise<string | null>} send Gives the refusal in words, or null when done.
 */
export function ask({ title, note, fields = [], action }, send) {
  const [inputs, revision] = [fields.map(inputFor), board.status?.revision];
  const refusal = html('p', { class: 'refusal', role: 'alert' });
  const submit = html('button', { class: 'main' }, action);
  const form = html(
    'form',
    { novalidate: true, onsubmit },
    note && html('p', {}, note),
    fields.map((field, index) =>
      html('label', { class: field.kind }, html('span', {}, field.label ?? say(`field.${field.name}`)), inputs[index]),
    ),
    refusal,
    submit,
  );
  openPanel(title, form);

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const values = fields.map((field, index) => read(field, inputs[index]));
    const wrong = values.indexOf(undefined);
    if (wrong >= 0) {
      show(refusal, complaint(fields[wrong]));
      inputs[wrong].focus();
      return;
    }
    [submit.disabled, board.formRevision] = [true, revision];
    const why = await send(Object.fromEntries(fields.map((field, index) => [field.name, values[index] ?? undefined])));
    [submit.disabled, board.formRevision] = [false, undefined];
    show(refusal, why);
    if (why === null && form.isConnected) {
      closePanel();
    }
  }
}

/** @param {import('../link/types.js').Yard} yard @param {number} [value] @returns {Field} */
export const trackField = (yard, value) => ({
  name: 'track',
  kind: 'choice',
  value,
  choices: yard.tracks
    .map(each => each.track)
    .sort((one, other) => one - other)
    .map(track => [track, String(track)]),
});

/**
 * A choice starts empty unless it is given a value, so that nothing is ordered by default.
 * @param {Field} field
 */
function inputFor({ name, kind, value, choices = [], isOptional }) {
  return kind === 'choice'
    ? html(
        'select',
        { name },
        (value === undefined || isOptional) && html('option', { value: '' }),
        choices.map(([each, label]) => html('option', { value: each, selected: each === value }, label)),
      )
    : html('input', { name, value, type: kind === 'tick' ? 'checkbox' : 'text', maxlength: LONGEST_TEXT, autocomplete: 'off' });
}

/**
 * Undefined if it is wrong, and null if it may be and is left empty.
 * @param {Field} field
 * @param {HTMLInputElement | HTMLSelectElement} input
 */
function read({ kind, range = [0, Infinity], choices = [], isOptional }, input) {
  const text = input.value.trim();
  if (kind === 'tick') {
    return input instanceof HTMLInputElement && input.checked;
  }
  if (text === '') {
    return isOptional ? null : undefined;
  }
  if (kind === 'text' || kind === 'choice') {
    return kind === 'text' ? text : choices.find(([each]) => String(each) === text)?.[0];
  }
  const number = Number(text.replace(',', '.').replace('−', '-'));
  return number >= range[0] && number <= range[1] && (kind === 'number' || Number.isInteger(number)) ? number : undefined;
}

/** @param {Field} field */
const complaint = ({ name, label, kind, range }) =>
  say(!range ? 'form.missing' : kind === 'whole' ? 'form.whole' : 'form.number', {
    field: label ?? say(`field.${name}`),
    least: range?.[0],
    most: range?.[1],
  });
