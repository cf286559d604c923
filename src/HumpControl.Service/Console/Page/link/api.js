// @ts-check
// Requests to the service. The token goes in a header, and is kept for this tab only.
/** @import { Problem } from './types.js' */

const PATIENCE_MS = 10_000;

/** No token is so long. One that was would be turned away before the service could say that it is wrong. */
export const LONGEST_TOKEN = 1000;

/** An answer other than success. Status 0 means that none came. */
export class Refusal extends Error {
  /** @param {number} status @param {Problem} problem */
  constructor(status, problem = {}) {
    super(problem.detail ?? '');
    this.status = status;
    this.faults = problem.faults ?? [];
    this.told = problem.message;
  }
}

/** @param {unknown} failure */
export const asRefusal = failure => (failure instanceof Refusal ? failure : new Refusal(0));

export const hasToken = () => sessionStorage.getItem('token') !== null;

/** @param {string | null} token */
export const keepToken = token => (token === null ? sessionStorage.removeItem('token') : sessionStorage.setItem('token', token));

/** @param {string} route Under /api/v1. @param {RequestInit} request */
export async function call(route, request = {}) {
  const headers = new Headers(request.headers);
  if (hasToken()) {
    headers.set('Authorization', `Bearer ${sessionStorage.getItem('token')?.slice(0, LONGEST_TOKEN)}`);
  }
  const response = await fetch(`api/v1/${route}`, {
    signal: AbortSignal.timeout(PATIENCE_MS),
    cache: 'no-store',
    ...request,
    headers,
  });
  if (!response.ok) {
    throw new Refusal(response.status, await response.json().catch(() => ({})));
  }
  return response;
}

/** @param {string} route @returns {Promise<any>} */
export const get = async route => (await call(route)).json();

/** @param {string} route @param {object} body @returns {Promise<any>} */
export const post = async (route, body) =>
  (await call(route, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) })).json();
