// @ts-check
// Loads a hump list from a file, and shows every fault and warning that the service finds in it.
import { board } from '../frame/board.js';
import { html, show } from '../frame/dom.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { asRefusal, call, get } from '../link/api.js';
import { answer, refusalText } from '../link/orders.js';
import { notesButton } from './notes.js';
/** @import { Fault } from '../link/types.js' */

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
      faults.map(({ line, cause }) =>
        html('li', {}, line > 0 && html('b', {}, say('list.line', { line }), ' '), html('span', { lang: 'en' }, cause)),
      ),
    ),
  );

/** @param {FileList} [dropped] */
export function loadList(dropped) {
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
  openPanel(say('list.title'), form);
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
      show(report, await upload(file, name.value.trim()));
      submit.disabled = false;

      // A browser will not read a file again once it has been corrected, so it has to be chosen afresh.
      chooser.value = '';
    }
  }
}

/** @param {File} file @param {string} name @returns {Promise<import('../frame/dom.js').Content>} */
async function upload(file, name) {
  try {
    const response = await call(`trains?${new URLSearchParams({ name })}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/octet-stream' },
      body: file,
    });

    /** @type {{id: number, name: string, wagons: number, warnings: Fault[]}} */
    const train = await response.json();
    const words = () =>
      say(response.status === 201 ? 'list.loaded' : 'list.loaded_before', { name: train.name, wagons: train.wagons });
    answer(words);
    const notes = await get(`trains/${train.id}`).then(notesButton, () => null);
    return [html('p', {}, html('b', {}, `✓ ${words()}`)), notes, faultList('warnings', train.warnings)];
  } catch (failure) {
    const refusal = asRefusal(failure);
    answer(() => say('list.refused', { name }), true);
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
