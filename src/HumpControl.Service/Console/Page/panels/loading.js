// @ts-check
// Loads a hump list from a file, and shows every fault and warning that the service finds in it.
import { board } from '../frame/board.js';
import { html, show } from '../frame/dom.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { asRefusal, call, get } from '../link/api.js';
import { answer, faultText, outcomeOf, refusalText, whyNot } from '../link/orders.js';
import { notesButton } from './notes.js';
/** @import { Fault, TrainLine } from '../link/types.js' */

const LONGEST_NAME = 80;

/** @param {'faults' | 'warnings'} kind @param {Fault[]} faults */
export const faultList = (kind, faults) =>
  faults.length > 0 &&
  html(
    'section',
    { class: kind },
    html('h2', {}, `${kind === 'faults' ? '■' : '▲'} ${say(`list.${kind}`, { count: faults.length })}`),
    html(
      'ul',
      {},
      faults.map(fault => html('li', {}, fault.line > 0 && html('b', {}, say('list.line', { line: fault.line }), ' '), faultText(fault))),
    ),
  );

/** @param {FileList} [dropped] @param {TrainLine} [replaced] */
export function loadList(dropped, replaced) {
  const name = html('input', { name: 'name', maxlength: LONGEST_NAME, autocomplete: 'off', required: true });
  const chooser = html('input', { name: 'file', type: 'file', required: true, onchange: nameAfterFile });
  const submit = html('button', { class: 'main' }, say('list.load'));
  const report = html('div', { id: 'report', role: 'status' });
  const form = html(
    'form',
    { onsubmit },
    html('p', {}, say('list.note')),
    html('label', {}, html('span', {}, say('list.file')), chooser),
    html('label', {}, html('span', {}, say('list.name')), name),
    submit,
    report,
  );
  openPanel(replaced ? `${replaced.name}: ${say('list.replace')}` : say('list.title'), form);
  if (dropped) {
    chooser.files = dropped;
    nameAfterFile();
  }

  function nameAfterFile() {
    name.value = chooser.files?.[0]?.name.replace(/\.[^.]+$/, '').slice(0, LONGEST_NAME) ?? '';
    show(report, null);
  }

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const file = chooser.files?.[0];
    if (file) {
      submit.disabled = true;
      show(report, await upload(file, name.value.trim(), replaced));
      submit.disabled = false;

      // A browser will not read a file again once it has been corrected, so it has to be chosen afresh.
      chooser.value = '';
    }
  }
}

/** @param {string} route @param {File} file */
const postFile = (route, file) => call(route, { method: 'POST', headers: { 'Content-Type': 'application/octet-stream' }, body: file });

/** @param {File} file @param {string} name @param {TrainLine} train */
async function replace(file, name, { id, revision }) {
  const route = `trains/${id}/replacement?${new URLSearchParams({ name, revision: String(revision) })}`;
  const outcome = await outcomeOf(postFile(route, file).then(response => response.json()));
  const why = whyNot('amend', outcome);
  const words = () => (why ? `${say('list.refused', { name })} ${why()}` : say('list.replaced', { name }));
  answer(words, () => why !== null);
  return [html('p', { class: why && 'refusal' }, words()), faultList('warnings', outcome.warnings ?? [])];
}

/** @param {File} file @param {string} name @param {TrainLine} [replaced] @returns {Promise<import('../frame/dom.js').Content>} */
async function upload(file, name, replaced) {
  try {
    if (replaced) {
      return await replace(file, name, replaced);
    }

    const response = await postFile(`trains?${new URLSearchParams({ name })}`, file);
    /** @type {{id: number, name: string, wagons: number, warnings: Fault[]}} */
    const train = await response.json();
    const words = () =>
      say(response.status === 201 ? 'list.loaded' : 'list.loaded_before', { name: train.name, wagons: train.wagons });
    answer(words);
    const notes = await get(`trains/${train.id}`).then(notesButton, () => null);
    return [html('p', {}, html('b', {}, `✓ ${words()}`)), notes, faultList('warnings', train.warnings)];
  } catch (failure) {
    const refusal = asRefusal(failure);
    answer(
      () => say('list.refused', { name }),
      () => true,
    );
    return [
      html('p', { class: 'refusal' }, say('list.refused', { name }), ' ', refusal.faults.length === 0 && refusalText(refusal)),
      faultList('faults', refusal.faults),
    ];
  }
}

/** Left to itself, a browser would leave the console to show a file that is dropped on it. */
export function acceptDroppedLists() {
  addEventListener('dragover', event => event.preventDefault());
  addEventListener('drop', event => {
    event.preventDefault();
    if (board.isOperator && event.dataTransfer?.files.length) {
      loadList(event.dataTransfer.files);
    }
  });
}
