// @ts-check
// A document of plain tables, which is shown, printed or saved for a spreadsheet.
import { html, row, table } from './dom.js';
import { language } from './words.js';

/** @typedef {{cells: (string | number)[], mark?: 'stop' | 'warning' | 'held' | false}} PaperRow */
/** @typedef {{caption?: string, head: string[], rows: PaperRow[], none?: string}} PaperTable */
/** @typedef {{title: string, note: string, tables: PaperTable[], foot?: string}} Paper */

/** @param {PaperTable} sheet */
export const paperTable = ({ caption, head, rows, none }) =>
  html(
    'section',
    {},
    caption && html('h2', {}, caption),
    rows.length > 0
      ? table(
          head,
          rows.map(each => row({ class: each.mark }, ...each.cells)),
        )
      : html('p', { class: 'quiet' }, none),
  );

/** @param {Paper} paper */
export const paperView = paper =>
  html(
    'article',
    { class: 'paper' },
    html('h1', {}, paper.title),
    html('p', {}, paper.note),
    paper.tables.map(paperTable),
    html('p', { class: 'foot' }, paper.foot),
  );

/**
 * In a window of its own, because a browser's print dialog freezes and covers the page that opens it.
 * @param {Paper} paper
 */
export function printPaper(paper) {
  const id = crypto.getRandomValues(new Uint32Array(1))[0];
  const channel = new BroadcastChannel(`print-${id}`);
  channel.onmessage = () => {
    channel.postMessage({ paper, language });
    channel.close();
  };

  // Low and to the left, clear of the stop button.
  const thirdPx = Math.round(outerHeight / 3);
  const place = `left=${screenX + 20},top=${screenY + thirdPx},width=900,height=${2 * thirdPx}`;
  open(new URL(`../print.html#${id}`, import.meta.url), '_blank', `noopener,${place}`);
}

/**
 * An apostrophe keeps a spreadsheet from running text as a formula.
 * @param {string | number} cell
 */
const csvCell = cell => (typeof cell === 'number' ? cell : `"${cell.replace(/^[=+\-@\t\r']/, "'$&").replaceAll('"', '""')}"`);

/** @param {PaperTable} sheet @param {string} name Without its extension. */
export function saveCsv({ head, rows }, name) {
  // Where the decimal mark is a comma, spreadsheets expect semicolons. The byte order mark tells them that it is UTF-8.
  const lines = [head, ...rows.map(each => each.cells)].map(cells => cells.map(csvCell).join(language === 'ru' ? ';' : ','));
  const href = URL.createObjectURL(new Blob(['\ufeff', lines.join('\r\n'), '\r\n'], { type: 'text/csv' }));
  html('a', { href, download: `${name.replace(/[^\p{L}\p{N}_-]+/gu, '_')}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
