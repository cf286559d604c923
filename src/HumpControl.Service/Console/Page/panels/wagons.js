// @ts-check
// A wagon's type and handling, in words.
import { knows, say } from '../frame/words.js';

/**
 * A yard's own types keep the names of its file.
 * @param {string} type
 */
export const typeName = type => (knows(`type.${type}`) ? say(`type.${type}`) : type);

/** @param {string} handling */
export const handlingText = handling => (handling === 'normal' ? '' : say(`handling.${handling}`));
