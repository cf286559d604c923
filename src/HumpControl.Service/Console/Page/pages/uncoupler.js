// @ts-check
// For whoever uncouples at the crest: the next three cuts, in large type.
import { board } from '../frame/board.js';
import { html } from '../frame/dom.js';
import { say } from '../frame/words.js';
import { cutsToCome, lastWagon, noteChips } from './cut-list.js';

const CUTS_SHOWN = 3;
const LONG_NUMBER = 12;

/**
 * In two fours, as it is painted on the wagon; the text itself stays whole.
 * @param {string} number
 */
const painted = number =>
  /^\d{8}$/.test(number) ? [html('span', {}, number.slice(0, 4)), html('span', {}, number.slice(4))] : number;

export function uncouplerPage() {
  const sheet = board.sheet;
  const cuts = sheet ? cutsToCome(sheet).slice(0, CUTS_SHOWN) : [];
  const isPlanning = sheet?.ready === false && sheet.state !== 'humped';
  const head = html(
    'div',
    { class: 'head' },
    ['cut', 'wagons_in_full', 'behind', 'track'].map(name => html('span', {}, say(`column.${name}`))),
  );
  return html(
    'div',
    { class: 'uncoupler', 'data-key': 'uncoupler' },
    cuts.length === 0
      ? html('p', {}, say(isPlanning ? 'uncoupler.planning' : 'uncoupler.none'))
      : [
          head,
          cuts.map(cut =>
            html(
              'section',
              { 'data-key': cut.cut },
              html('span', {}, cut.cut),
              html('b', {}, cut.numbers.length),
              html('b', { class: lastWagon(cut).length > LONG_NUMBER ? 'wagon long' : 'wagon' }, painted(lastWagon(cut))),
              html('span', {}, cut.track),
              html(
                'p',
                {},
                noteChips(cut),
                cut === sheet?.cuts.at(-1) && !isPlanning && html('span', { class: 'chip' }, say('uncoupler.last')),
              ),
            ),
          ),
          isPlanning && cuts.length < CUTS_SHOWN && html('p', { class: 'warning' }, say('uncoupler.planning')),
        ],
  );
}
