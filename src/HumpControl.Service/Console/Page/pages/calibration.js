// @ts-check
// What the controller has learnt: what a fitter should look at, and the figures of one device or track.
import { board, changed, serviceNow } from '../frame/board.js';
import { button, html, opens, row, table } from '../frame/dom.js';
import { figure, metres } from '../frame/figures.js';
import { ask } from '../frame/form.js';
import { say } from '../frame/words.js';
import { Fetched } from '../link/fetched.js';
import { give, refusalText } from '../link/orders.js';
import { profilePlots } from '../panels/profile.js';
import { signature } from '../panels/signature.js';

/**
 * @typedef {{figure: string, device: string | null, track: number | null, step: number | null, from_m: number | null,
 *   to_m: number | null, sd: number, cuts: number}} Subject
 * @typedef {Subject & {drawn: number, value: number}} Figure
 * @typedef {Subject & {finding: string, amount: number, unit: string, at_m: number | null}} Finding
 * @typedef {{findings: Finding[], figures: Figure[],
 *   profiles: {track: number, pieces: import('../panels/profile.js').Piece[]}[]}} Calibration
 */

const REFRESH_MS = 10_000;
const SECTION_FIGURES = ['resistance_n_per_kn', 'curve_share'];

/** @type {Fetched<Calibration>} */
const fetched = new Fetched();

/** @type {string | null} */
let chosen = null;

/** @param {Subject} subject */
const kindOf = subject =>
  subject.track !== null ? 'track' : !subject.device ? 'yard' : SECTION_FIGURES.includes(subject.figure) ? 'section' : 'device';

/** @param {Subject} subject */
const keyOf = subject => `${kindOf(subject)} ${subject.track ?? subject.device ?? ''}`;

/** @param {Subject} subject */
const nameOf = subject =>
  kindOf(subject) === 'device'
    ? subject.device
    : say(`calibration.${kindOf(subject)}`, { track: subject.track, id: subject.device });

/** @param {string} key */
function choose(key) {
  chosen = key;
  changed();
}

/** @param {Finding} finding @param {number} amount */
function inUnit({ unit, amount: whole }, amount) {
  switch (unit) {
    case 'percent':
      return `${figure(amount, whole < 10 ? 1 : 0)}%`;
    case 'deg':
      return `${figure(amount)}°`;
    default:
      return unit === 'm' && whole >= 5 ? metres(amount) : `${figure(amount, unit === 'mm' ? 0 : 2)}\u00a0${say(`unit.${unit}`)}`;
  }
}

/** @param {Finding} finding */
function findingRow(finding) {
  const text = say(`finding.${finding.finding}`, {
    device: finding.device,
    track: finding.track,
    step: finding.step,
    line: nameOf(finding),
    amount: inUnit(finding, finding.amount),
    at: figure(finding.at_m),
    from: figure(finding.from_m),
    to: figure(finding.to_m),
  });
  return row(
    opens(() => choose(keyOf(finding))),
    [html('p', {}, text), html('p', { class: 'quiet' }, say(`advice.${finding.figure}`))],
    `±${inUnit(finding, 2 * finding.sd)}`,
    finding.cuts,
  );
}

/** @param {Figure} each */
function figureRow(each) {
  const digits = each.figure === 'radar_gain' ? 4 : /_(deg|nm_per_kn|step_m)$/.test(each.figure) ? 0 : 3;
  const where =
    each.step !== null
      ? say('calibration.step', { step: each.step })
      : each.from_m !== null && say('calibration.stretch', { from: figure(each.from_m), to: figure(each.to_m) });
  return row(
    {},
    [say(`figure.${each.figure}`), where].filter(Boolean).join(': '),
    figure(each.drawn, digits),
    figure(each.value, digits),
    `±${figure(2 * each.sd, digits)}`,
    each.cuts,
  );
}

/** @param {Subject} subject */
const forgetButton = subject =>
  button(
    say('order.forget'),
    () =>
      ask(
        {
          title: `${nameOf(subject)}: ${say('order.forget')}`,
          note: say('vouch.forget', { device: nameOf(subject) }),
          fields: [{ name: 'reason', kind: 'text', isOptional: true }, signature(true)],
          action: say('form.confirm'),
        },
        answers => give('forget', { device: subject.device ?? undefined, track: subject.track ?? undefined, ...answers }),
      ),
    { id: 'forget', 'data-key': keyOf(subject) },
  );

/** @param {Calibration} calibration */
function chosenPart({ findings, figures, profiles }) {
  const subjects = [...new Map(figures.map(each => [keyOf(each), each])).values()].sort((one, other) =>
    keyOf(one).localeCompare(keyOf(other), 'en', { numeric: true }),
  );

  // The first choice is kept, so that the forget button never comes to stand for another device by itself.
  chosen ??= keyOf(findings[0] ?? subjects.find(each => each.track !== null) ?? subjects[0]);
  const subject = subjects.find(each => keyOf(each) === chosen) ?? subjects[0];
  const profile = profiles.find(each => each.track === subject.track);
  return [
    html(
      'div',
      { class: 'bar' },
      html(
        'select',
        {
          id: 'calibrated',
          'data-key': chosen,
          'aria-label': say('calibration.show'),
          onchange: event => choose(event.target.value),
        },
        subjects.map(each => html('option', { value: keyOf(each), selected: each === subject }, nameOf(each))),
      ),
      board.isOperator && ['device', 'track'].includes(kindOf(subject)) && forgetButton(subject),
    ),
    profile && profilePlots(profile.pieces),
    table(
      ['figure', 'drawn', 'learnt', 'doubt', 'cuts'].map(name => say(`calibration.${name}`)),
      figures.filter(each => keyOf(each) === keyOf(subject)).map(figureRow),
      { id: 'figures' },
    ),
  ];
}

export function calibrationPage() {
  const calibration = fetched.of('calibration', [Math.floor(serviceNow() / REFRESH_MS), board.orders[0]?.number]);
  if (!calibration) {
    return html('div', { class: 'scrolls' }, html('p', {}, fetched.refusal && refusalText(fetched.refusal)));
  }
  const isLearnt = calibration.figures.some(each => each.cuts > 0 || each.value !== each.drawn);
  return html(
    'div',
    { class: 'calibration', 'data-key': 'calibration' },
    html(
      'section',
      { class: 'scrolls', id: 'findings' },
      html('div', { class: 'bar' }, html('h2', {}, say('calibration.findings'))),
      calibration.findings.length
        ? table(
            ['finding', 'doubt', 'cuts'].map(name => say(`calibration.${name}`)),
            calibration.findings.map(findingRow),
          )
        : html('p', {}, say(isLearnt ? 'calibration.nothing' : 'calibration.unlearnt')),
    ),
    html('section', { class: 'scrolls' }, chosenPart(calibration)),
  );
}
