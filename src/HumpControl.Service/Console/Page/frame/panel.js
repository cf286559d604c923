// @ts-check
// The one dialog. It is never modal and lies within the page's middle, so the stop button and the alarms stay in reach.
import { button, byId, html, show } from './dom.js';
import { say } from './words.js';
/** @import { Content } from './dom.js' */

const panel = /** @type {HTMLDialogElement} */ (byId('panel'));
const body = html('div', { class: 'panel-body' });

/** @type {(() => Content) | null} */
let view = null;

/** @type {Element | null} */
let opener = null;

/**
 * @param {string} title
 * @param {Element | (() => Content)} content A function is drawn again as the board changes; a form is left alone.
 * @param {boolean} isWide
 */
export function openPanel(title, content, isWide = false) {
  opener = panel.open ? opener : document.activeElement;
  view = content instanceof Element ? null : content;
  body.replaceChildren(...(content instanceof Element ? [content] : []));
  panel.className = isWide ? 'wide' : '';
  panel.replaceChildren(
    html('div', { class: 'bar' }, html('h2', { id: 'panel-title' }, title), button(say('close'), closePanel)),
    body,
  );
  redrawPanel();
  panel.open = true;
  /** @type {HTMLElement | null} */ (body.querySelector('input, select') ?? panel.querySelector('button'))?.focus();
}

export function closePanel() {
  const hadFocus = panel.contains(document.activeElement);
  [panel.open, view] = [false, null];
  panel.replaceChildren();
  if (hadFocus && opener instanceof HTMLElement) {
    opener.focus();
  }
}

export const redrawPanel = () => view && show(body, view());

addEventListener('keydown', event => event.key === 'Escape' && closePanel());
