// @ts-check
// Builds elements, and brings the page into line with them. Every string becomes a text node or an attribute, never markup.

/** @typedef {Node | string | number | false | null | undefined | Content[]} Content */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

const HANDLERS = ['onclick', 'onsubmit', 'onchange', 'onkeydown'];

/** @param {string} id */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
export const html = (tag, attributes = {}, ...content) => fill(document.createElement(tag), attributes, content);

/** @param {string} tag @param {Attributes} attributes @param {Content[]} content */
export const svg = (tag, attributes = {}, ...content) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, content);

/** @param {Content} label @param {(event: MouseEvent) => unknown} onclick @param {Attributes} attributes */
export const button = (label, onclick, attributes = {}) => html('button', { type: 'button', onclick, ...attributes }, label);

/** @param {(string | false | null | undefined)[]} names */
export const classes = (...names) => names.filter(Boolean).join(' ');

/** @param {Content[]} head @param {Content} rows @param {Attributes} attributes */
export const table = (head, rows, attributes = {}) =>
  html(
    'table',
    attributes,
    html(
      'thead',
      {},
      html(
        'tr',
        {},
        head.map(cell => html('th', { scope: 'col' }, cell)),
      ),
    ),
    html('tbody', {}, rows),
  );

/** @param {Attributes} attributes @param {Content[]} cells */
export const row = (attributes, ...cells) =>
  html(
    'tr',
    attributes,
    cells.map(cell => html('td', {}, cell)),
  );

/**
 * Makes something other than a button open by mouse and keyboard.
 * @param {() => unknown} open
 * @returns {Attributes}
 */
export const opens = open => ({
  tabindex: 0,
  onclick: (/** @type {MouseEvent} */ event) => !(event.target instanceof HTMLButtonElement) && open(),
  onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === 'Enter' && event.target === event.currentTarget && open(),
});

/**
 * Changes only what differs, so that a press, the focus and the scrolling outlast a redraw. An element whose `data-key`
 * differs is replaced instead: a press that began on one alarm must never end on another.
 * @param {Element} parent
 * @param {Content} content
 */
export function show(parent, content) {
  const wanted = nodesOf([content]);
  const keys = new Set(wanted.map(keyOf));
  [...parent.childNodes].filter(old => keyOf(old) !== null && !keys.has(keyOf(old))).forEach(old => old.remove());
  wanted.forEach((node, index) => {
    const old = parent.childNodes[index] ?? null;
    if (old?.nodeName === node.nodeName && keyOf(old) === keyOf(node)) {
      mend(old, node);
    } else if (old && keyOf(old) === null && keyOf(node) === null) {
      old.replaceWith(node);
    } else {
      parent.insertBefore(node, old);
    }
  });
  [...parent.childNodes].slice(wanted.length).forEach(old => old.remove());
}

/** @param {Node} node */
const keyOf = node => (node instanceof Element ? node.getAttribute('data-key') : null);

/** @param {Content[]} content @returns {Node[]} */
const nodesOf = content =>
  content.flatMap(each =>
    Array.isArray(each) ? nodesOf(each) : each instanceof Node ? [each] : each || each === 0 ? [new Text(String(each))] : [],
  );

/**
 * @template {Element} Filled
 * @param {Filled} element
 * @param {Attributes} attributes
 * @param {Content[]} content
 */
function fill(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      Reflect.set(element, name, value);
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  element.append(...nodesOf(content));
  return element;
}

/** @param {Node} old @param {Node} wanted */
function mend(old, wanted) {
  if (!(old instanceof Element && wanted instanceof Element)) {
    if (old.nodeValue !== wanted.nodeValue) {
      old.nodeValue = wanted.nodeValue;
    }
    return;
  }
  old
    .getAttributeNames()
    .filter(name => !wanted.hasAttribute(name))
    .forEach(name => old.removeAttribute(name));
  for (const { name, value } of wanted.attributes) {
    if (old.getAttribute(name) !== value) {
      old.setAttribute(name, value);
    }
  }
  HANDLERS.forEach(name => Reflect.set(old, name, Reflect.get(wanted, name)));
  show(old, [...wanted.childNodes]);
}
