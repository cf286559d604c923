// @ts-check
// What a page needs beyond the stream. It is fetched when first drawn, and again when its stamp changes.
import { changed } from '../frame/board.js';
import { asRefusal, get } from './api.js';

const RETRY_MS = 2000;

/** @template Data */
export class Fetched {
  /** @type {Data | null} */ #data = null;
  /** @type {import('./api.js').Refusal | null} */ refusal = null;
  #route = '';
  #stamp = '';
  #isBusy = false;

  /**
   * Null until it has come.
   * @param {string} route
   * @param {unknown} stamp Whatever changes when the answer may have.
   */
  of(route, stamp) {
    const wanted = `${route} ${JSON.stringify(stamp)}`;
    if (route !== this.#route) {
      [this.#route, this.#data, this.refusal] = [route, null, null];
    }
    if (wanted !== this.#stamp && !this.#isBusy) {
      this.#stamp = wanted;
      this.#fetch(route);
    }
    return this.#data;
  }

  /** @param {string} route */
  async #fetch(route) {
    this.#isBusy = true;
    try {
      const data = await get(route);
      if (route === this.#route) {
        [this.#data, this.refusal] = [data, null];
      }
    } catch (failure) {
      this.refusal = asRefusal(failure);
      setTimeout(() => {
        this.#stamp = '';
      }, RETRY_MS);
    }
    this.#isBusy = false;
    changed();
  }
}
