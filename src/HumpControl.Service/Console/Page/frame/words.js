// @ts-check
// The two languages. The choice stays with the browser, and `?lang=ru` makes it for a shortcut.

export const LANGUAGES = { en: 'English', ru: 'Русский' };

const WHOLE = { useGrouping: false, maximumFractionDigits: 6 };

/** @type {Record<string, Record<string, string>>} */
const dictionaries = {};

/** @type {Record<string, Record<string, string>>} The service's own messages, which come as a code and arguments. */
const messages = {};

export let language =
  [new URLSearchParams(location.search).get('lang'), localStorage.getItem('language'), ...navigator.languages]
    .map(tag => tag?.slice(0, 2) ?? '')
    .find(tag => Object.hasOwn(LANGUAGES, tag)) ?? 'en';

/** Both at once, so that the language can be changed while the service is away. */
export async function loadWords() {
  await Promise.all(
    Object.keys(LANGUAGES).map(async tag => {
      const read = async (/** @type {string} */ folder) => (await fetch(new URL(`../${folder}/${tag}.json`, import.meta.url))).json();
      messages[tag] = await read('messages');
      dictionaries[tag] = { ...messages[tag], ...(await read('words')) };
    }),
  );
  document.documentElement.lang = language;
}

/** @param {string} tag */
export function speak(tag) {
  document.documentElement.lang = language = tag;
  localStorage.setItem('language', tag);

  // Left in the address, a shortcut's choice would undo this one at the next reload.
  const address = new URL(location.href);
  address.searchParams.delete('lang');
  history.replaceState(null, '', address);
}

/** @param {import('../link/types.js').Message} message @returns {string} */
export const tell = ({ code, arguments: parts }) =>
  (messages[language][code] ?? code).replace(/\{(\d+)\}/g, (_, place) => {
    const part = parts[place];
    return typeof part === 'object' ? tell(part) : typeof part === 'number' ? part.toLocaleString(language, WHOLE) : part;
  });

/** @param {string} key */
export const knows = key => Object.hasOwn(dictionaries[language], key);

/** @param {string} key @param {Record<string, string | number | null | undefined>} values For each `{name}` in the phrase. */
export const say = (key, values = {}) =>
  knows(key) ? dictionaries[language][key].replace(/\{(\w+)\}/g, (_, name) => String(values[name] ?? '—')) : key;
