// @ts-check
// One bowl track: what stands in it, the shoes that it needs, and the orders that correct it.
import { board } from '../frame/board.js';
import { button, classes, html, row, table } from '../frame/dom.js';
import { figure, metres } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { openPanel } from '../frame/panel.js';
import { say } from '../frame/words.js';
import { Fetched } from '../link/fetched.js';
import { give } from '../link/orders.js';
import { rehump } from './rehumping.js';
import { closes, restrictionList, unprotectedText, whoseText } from './restrictions.js';
import { signature } from './signature.js';
import { handlingText, typeName } from './wagons.js';
/** @import { TrackList, TrackState } from '../link/types.js' */
/** @import { Field } from '../frame/form.js' */

/** @type {Fetched<TrackList[]>} */
const lists = new Fetched();

/** @param {number} track */
export const trackState = track => board.tracks.find(each => each.track === track);

/** @param {number} track */
export const freeLengthM = track =>
  board.live?.picture?.free_length_m[board.yard?.tracks.findIndex(each => each.track === track) ?? -1];

/** @param {TrackState | undefined} state */
export const wagonCount = state =>
  !state ? '—' : state.complete ? String(state.wagons) : say('track.at_least', { wagons: state.wagons });

/** @param {import('../link/types.js').Shoes} shoes */
const shoesBySide = ({ side, needed, uphill }) => ({
  hump: side === 'far' ? uphill : needed,
  far: side === 'hump' ? uphill : needed,
});

/**
 * From the hump's side and from the far one, as they lie on the plan.
 * @param {TrackState | undefined} state
 */
export const shoesInShort = state => (!state ? '?' : state.shoes ? Object.values(shoesBySide(state.shoes)).join(' + ') : '—');

/** @param {TrackState | undefined} state */
export const shoesText = state => (state?.shoes ? say('shoes.sides', shoesBySide(state.shoes)) : shoesInShort(state));

/**
 * What the count of shoes rests on.
 * @param {TrackState | undefined} state
 */
export const shoesBasis = state =>
  !state?.shoes
    ? ''
    : [
        say(`shoes.${state.shoes.norm}`, { axles: state.shoes.axles }),
        shoesInShort(state) !== `${state.shoes.by_norm.hump} + ${state.shoes.by_norm.far}` &&
          say('shoes.by_forces', state.shoes.by_norm),
        state.shoes.assumed.length > 0 &&
          say('shoes.assumed', { what: state.shoes.assumed.map(each => say(`assumed.${each}`)).join(', ') }),
      ]
        .filter(Boolean)
        .join(' ');

/** @param {number} track */
const closuresOf = track => board.status?.restrictions.filter(each => each.track === track) ?? [];

/**
 * The cuts that may still run into it, although it is closed.
 * @param {number} track
 */
export const cutsComing = track =>
  board.status?.restrictions.find(each => closes(each, track))?.on_the_way.filter(cut => cut.track === track) ?? [];

/** @param {number} track */
export const closureText = track =>
  unprotectedText(cutsComing(track)) ||
  (closuresOf(track).length > 0
    ? `✕ ${say('track.closed')}: ${closuresOf(track).map(whoseText).join('; ')}`
    : board.status?.restrictions.some(each => closes(each, track))
      ? `✕ ${say('track.behind_lockout')}`
      : say('track.open'));

/** @param {number} track */
export const openTrack = track =>
  openPanel(say('track.title', { track }), () => {
    const state = trackState(track);
    const wagons =
      lists.of('tracks', [state?.wagons, board.orders[0]?.number])?.find(each => each.track === track)?.wagons ?? [];
    return [
      html(
        'dl',
        {},
        [
          ['state', closureText(track)],
          ['free', metres(freeLengthM(track))],
          ['wagons_in_full', wagonCount(state)],
          ['shoes', shoesText(state)],
          ['basis', shoesBasis(state)],
        ].map(([name, value]) => value && [html('dt', {}, say(`column.${name}`)), html('dd', {}, value)]),
      ),
      restrictionList(closuresOf(track), say('track.title', { track })),
      board.isOperator &&
        html(
          'div',
          { class: 'actions' },
          orderButtons(track),
          wagons.length > 0 && button(say('order.rehump'), () => rehump(track, wagons), { 'data-key': 'rehump' }),
        ),
      wagons.length > 0 && [
        html('h2', {}, say('track.wagons')),
        table(
          ['wagon', 'type', 'tonnes', 'notes'].map(name => say(`column.${name}`)),
          wagons.map(wagon =>
            row(
              { class: classes(wagon.listed_track !== track && 'warning') },
              wagon.wagon,
              typeName(wagon.type),
              figure(wagon.gross_t, 1),
              [
                wagon.listed_track !== track && `▲ ${say('track.listed_for', { track: wagon.listed_track })} `,
                handlingText(wagon.handling),
              ],
            ),
          ),
        ),
      ],
    ];
  });

/** @param {number} track */
function orderButtons(track) {
  const plan = board.yard?.tracks.find(each => each.track === track);

  /** @type {[order: string, fields: Field[]][]} */
  const orders = [
    ['close_track', [{ name: 'reason', kind: 'text' }, signature()]],
    [
      'set_free_length',
      [
        { name: 'free_length_m', kind: 'number', range: [0, Math.ceil(plan ? plan.end_m - plan.bowl_from_m : 0)] },
        signature(true),
      ],
    ],
    ['pulled', [{ name: 'wagons', kind: 'whole', range: [1, Math.max(1, trackState(track)?.wagons ?? 0)], isOptional: true }]],
    ['trimmed', []],
    ['moved', [{ name: 'wagon', kind: 'text' }]],
  ];
  return orders.map(([order, fields]) =>
    button(
      say(`order.${order}`),
      () =>
        ask(
          {
            title: `${say('track.title', { track })}: ${say(`order.${order}`)}`,
            note: say(`vouch.${order}`),
            fields,
            action: say('form.confirm'),
          },
          answers => give(order, { track, ...answers }),
        ),
      { 'data-key': order },
    ),
  );
}
