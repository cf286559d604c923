// @ts-check
// Amendments to a hump list. Each names the revision that was on the screen, so two operators cannot undo each other unseen.
import { button } from '../frame/dom.js';
import { ask, trackField } from '../frame/form.js';
import { say } from '../frame/words.js';
import { give, send } from '../link/orders.js';
import { typeName } from './wagons.js';
/** @import { Train, Yard } from '../link/types.js' */
/** @import { Field } from '../frame/form.js' */

/** @param {Train} train @returns {[number, string][]} */
const stillCoupled = train =>
  train.wagons.flatMap((wagon, index) =>
    wagon.uncoupled ? [] : [[index + 1, say('amend.wagon', { place: index + 1, wagon: wagon.wagon, track: wagon.track })]],
  );

/**
 * Those within a cut, or else those between two cuts for one track.
 * @param {Train} train @param {boolean} isInCut @returns {[number, string][]}
 */
const couplings = (train, isInCut) =>
  train.wagons.flatMap((wagon, index) => {
    const ahead = train.wagons[index - 1];
    return ahead && !ahead.uncoupled && ahead.track === wagon.track && (ahead.cut === wagon.cut) === isInCut
      ? [[index + 1, say('amend.between', { ahead: ahead.wagon, behind: wagon.wagon, track: wagon.track })]]
      : [];
  });

/** @param {Yard} yard @param {Train} train @returns {Record<string, Field[]>} */
function fieldsOf(yard, train) {
  const choices = stillCoupled(train);

  /** @type {Field[]} */
  const run = [
    { name: 'first_wagon', kind: 'choice', choices },
    { name: 'count', kind: 'whole', range: [1, choices.length], value: 1 },
  ];
  return {
    retarget: [...run, trackField(yard)],
    insert: [
      { name: 'before', kind: 'choice', choices: [...choices, [train.wagons.length + 1, say('amend.at_end')]] },
      { name: 'wagon', kind: 'text' },
      { name: 'type', kind: 'choice', choices: yard.wagon_types.map(type => [type, typeName(type)]), isOptional: true },
      { name: 'gross_t', kind: 'number', range: [1, 1000] },
      { name: 'axles', kind: 'choice', choices: [4, 6, 8].map(axles => [axles, String(axles)]), isOptional: true },
      { name: 'length_m', kind: 'number', range: [5, 40], isOptional: true },
      { name: 'tare_t', kind: 'number', range: [1, 200], isOptional: true },
      trackField(yard),
      {
        name: 'handling',
        kind: 'choice',
        value: 'normal',
        choices: ['normal', 'careful', 'no_hump'].map(each => [each, say(`handling.${each}`)]),
      },
    ],
    remove: run,
    split: [{ name: 'first_wagon', label: say('amend.split_before'), kind: 'choice', choices: couplings(train, true) }],
    join: [{ name: 'first_wagon', label: say('amend.join_before'), kind: 'choice', choices: couplings(train, false) }],
    reverse: [
      { ...run[0], value: choices[0]?.[0] },
      { ...run[1], value: choices.length },
    ],
  };
}

/** @param {Yard} yard @param {Train} train */
export const amendButtons = (yard, train) =>
  ['retarget', 'split', 'join', 'insert', 'remove', 'reverse'].map(amend =>
    button(
      say(`amend.${amend}`),
      () =>
        ask(
          {
            title: `${train.name}: ${say(`amend.${amend}`)}`,
            note: say('amend.note'),
            fields: fieldsOf(yard, train)[amend],
            action: say('form.confirm'),
          },
          ({ before, count, ...rest }) =>
            send('amend', `trains/${train.id}/amendments`, {
              revision: train.revision,
              amend,
              ...(amend === 'insert' ? { first_wagon: before, insert: [rest] } : { wagons: count, ...rest }),
            }),
        ),
      { id: `amend-${amend}` },
    ),
  );

/**
 * A whole cut keeps its boundaries, so it can be sent elsewhere later than an amendment could: until the first counter.
 * @param {Yard} yard
 * @param {import('../link/types.js').CutStory} cut
 */
export const retargetCut = (yard, { train, revision, cut }) =>
  ask(
    {
      title: `${say('cut.number', { cut })}: ${say('amend.retarget')}`,
      fields: [trackField(yard)],
      action: say('form.confirm'),
    },
    ({ track }) => give('retarget', { train, revision, cut, track }),
  );
