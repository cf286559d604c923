// @ts-check
// Shown in place of every page until the service accepts a token.
import { html } from '../frame/dom.js';
import { say } from '../frame/words.js';
import { hasToken, keepToken, LONGEST_TOKEN } from '../link/api.js';
import { join } from '../link/session.js';

/** @param {SubmitEvent} event */
function onsubmit(event) {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.currentTarget);

  // A header carries only ASCII, and a token typed in the Russian layout must be refused like any other wrong one.
  keepToken(
    String(new FormData(form).get('token'))
      .trim()
      .replace(/[^ -~]/g, '?'),
  );
  form.reset();
  join();
}

export const signInPage = () =>
  html(
    'form',
    { class: 'sign-in', 'data-key': 'sign-in', method: 'post', onsubmit },
    html('h2', {}, say('session.title')),
    html('p', {}, say('session.note')),
    html(
      'label',
      {},
      html('span', {}, say('session.token')),
      html('input', { name: 'token', type: 'password', autocomplete: 'off', required: true, autofocus: true, maxlength: LONGEST_TOKEN }),
    ),
    html('p', { class: 'refusal', role: 'alert' }, hasToken() && say('session.wrong')),
    html('button', { class: 'main' }, say('session.sign_in')),
  );
