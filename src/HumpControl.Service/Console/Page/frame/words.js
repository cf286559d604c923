// @ts-check
// The two languages. The choice stays with the browser, and `?lang=ru` makes it for a shortcut.

export const LANGUAGES = { en: 'English', ru: 'Русский' };

/** @type {Record<string, Record<string, string>>} */
const dictionaries = {};

export let language =
  [new URLSearchParams(location.search).get('lang'), localStorage.getItem('language'), ...navigator.languages]
    .map(tag => tag?.slice(0, 2) ?? '')
    .find(tag => Object.hasOwn(LANGUAGES, tag)) ?? 'en';

/** Both at once, so that the language can be changed while the service is away. */
export async function loadWords() {
  await Promise.all(
    Object.keys(LANGUAGES).map(async tag => {
      dictionaries[tag] = await (await fetch(new URL(`../words/${tag}.json`, import.meta.url))).json();
    }),
  );
  document.documentElement.lang = language;
}

/** @param {string} tag */
export function speak(tag) {
  document.documentElement.lang = language = tag;
  localStorage.setItem('language', tag);
}

/** @param {string} key */
export const knows = key => Object.hasOwn(dictionaries[language], key);

/** @param {string} key @param {Record<string, string | number | null | undefined>} values For each `{name}` in the phrase. */
export const say = (key, values = {}) =>
  knows(key) ? dictionaries[language][key].replace(/\{(\w+)\}/g, (_, name) => String(values[name] ?? '—')) : key;
