// @ts-check
// The page that the operator keeps open: the plan, the next cuts, and those that roll.
import { board, changed } from '../frame/board.js';
import { button, classes, html, opens, row, table } from '../frame/dom.js';
import { metres, speed } from '../frame/figures.js';
import { printPaper } from '../frame/paper.js';
import { say } from '../frame/words.js';
import { openCut } from '../panels/cut.js';
import { holdsButton } from '../panels/holds.js';
import { inspectionsButton } from '../panels/inspections.js';
import { loadList } from '../panels/loading.js';
import { cutListPaper, cutsToCome, cutTable, outcomeCounts } from './cut-list.js';
import { plan } from './plan.js';

const NARROWEST_PLAN_PX = 760;

/** @param {import('../link/types.js').Yard} yard */
export function humpPage(yard) {
  // The plan is drawn to the size of its box, so the box comes first.
  const box = document.getElementById('plan-box');
  if (!box) {
    changed();
  }
  return html(
    'div',
    { class: 'hump', 'data-key': 'hump' },
    html('div', { id: 'plan-box' }, box && plan(yard, Math.max(NARROWEST_PLAN_PX, box.clientWidth), box.clientHeight)),
    html('aside', {}, nextCuts(), rollingCuts()),
  );
}

function nextCuts() {
  const sheet = board.sheet;
  const cuts = sheet ? cutsToCome(sheet) : [];
  const ended = sheet?.state !== 'humping' && board.trains.findLast(train => train.state === 'humped' && [null, 'withdrawn'].includes(train.ending));
  return html(
    'section',
    { id: 'next-cuts' },
    html(
      'div',
      { class: 'bar' },
      html('h2', {}, say('hump.next')),
      sheet?.ready && cuts.length > 0 && button(say('print'), () => printPaper(cutListPaper(sheet))),
      board.isOperator && button(say('list.load'), () => loadList(), { id: 'load' }),
    ),
    sheet && holdsButton(sheet),
    inspectionsButton(),
    sheet && outcomeCounts(sheet),
    ended &&
      html(
        'a',
        { id: 'ended', 'data-key': 'ended', href: `#trains/${ended.id}/humped` },
        say(ended.ending ? 'hump.withdrawn' : 'hump.ended', { name: ended.name }),
      ),
    html(
      'div',
      { class: 'scrolls', 'data-key': 'cuts' },
      sheet && cuts.length > 0
        ? cutTable(sheet, cuts)
        : html('p', { class: 'quiet' }, say(sheet && !sheet.ready ? 'train.planning' : 'desk.no_train')),
    ),
  );
}

/** The latest first: it is the one that is still being braked. */
function rollingCuts() {
  const cuts = (board.live?.picture?.cuts ?? [])
    .filter(cut => cut.stage !== 'pushed')
    .sort((one, other) => other.train - one.train || other.first_wagon - one.first_wagon);
  return html(
    'section',
    { id: 'rolling' },
    html('div', { class: 'bar' }, html('h2', {}, say('hump.rolling', { cuts: cuts.length }))),
    html(
      'div',
      { class: 'scrolls' },
      cuts.length > 0 &&
        table(
          ['cut', 'track', 'wagons', 'speed', 'from_crest'].map(name => say(`column.${name}`)),
          cuts.map(cut =>
            row(
              {
                'data-key': `${cut.train}-${cut.first_wagon}`,
                class: classes(cut.is_in_doubt && 'warning'),
                ...opens(() => openCut(cut.train, cut.cut)),
              },
              cut.cut,
              html('b', {}, cut.track),
              cut.wagons,
              speed(cut.speed_mps),
              cut.is_in_doubt ? `? ${say('hump.in_doubt')}` : metres(cut.front_m),
            ),
          ),
          { class: 'cuts' },
        ),
    ),
  );
}
