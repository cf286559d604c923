// @ts-check
// The row of pages, with the weather, the clock, who is signed in and the language.
import { signOut } from '../link/session.js';
import { typeWeather } from '../panels/weather.js';
import { board, changed } from './board.js';
import { button, html } from './dom.js';
import { timeOfDay, weatherText } from './figures.js';
import { closePanel } from './panel.js';
import { language, LANGUAGES, say, speak } from './words.js';

function weather() {
  const picture = board.live?.picture;
  if (!picture) {
    return null;
  }
  const text = !picture.weather
    ? say('weather.none')
    : picture.weather_is_stale
      ? say('weather.typed', { weather: weatherText(picture.weather) })
      : weatherText(picture.weather);
  return board.isOperator
    ? button(text, typeWeather, { id: 'weather', title: say('order.set_weather') })
    : html('span', {}, text);
}

/** @param {string} tag */
function choose(tag) {
  speak(tag);
  closePanel();
  changed();
}

/** @param {string[]} pages @param {string} current */
export const tabs = (pages, current) => [
  html(
    'div',
    { class: 'pages' },
    !board.needsToken &&
      pages.map(name => html('a', { href: `#${name}`, 'aria-current': name === current && 'page' }, say(`page.${name}`))),
  ),
  html(
    'div',
    { class: 'aside' },
    weather(),
    board.live && html('time', {}, timeOfDay(board.live.now)),
    board.session?.tokens_required && button(say('session.sign_out', { name: board.session.name }), signOut, { id: 'sign-out' }),
    Object.entries(LANGUAGES)
      .filter(([tag]) => tag !== language)
      .map(([tag, name]) => button(name, () => choose(tag), { lang: tag, id: 'language' })),
  ),
];
