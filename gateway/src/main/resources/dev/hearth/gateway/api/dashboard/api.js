/**
 * @typedef {{ address: string, messages: number, replyMillis: number, failures: number, pending: number }} Traffic
 * @typedef {{ path: string, step: string, micros: number }} SlowFile
 * @typedef {{ plugin: string, hook: string, calls: number, millis: number }} HookTime
 * @typedef {{ compiled: number, hits: Record<string, number>, misses: number, savedMicros: number,
 *   teamRequests: number, team: string, slowest: SlowFile[], plugins: HookTime[], hub: boolean,
 *   uncached: number, uncachedMicros: number, grades: { plugin: string, grade: string, reason: string }[] }} Stats
 */

const TOKEN_KEY = 'hearth-hub-token';

export class Refused extends Error {
  /** @param {{ status: number, detail: string }} problem */
  constructor(problem) {
    super(problem.detail);
    this.status = problem.status;
  }
}

/** @param {string} token */
export function signIn(token) {
  sessionStorage.setItem(TOKEN_KEY, token.replace(/[^ -~]/g, ''));
}

/**
 * @param {string} route
 * @returns {Promise<any>}
 */
export async function call(route, method = 'GET') {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  const response = await fetch(`/__hearth/api${route}`, { method, headers, signal: AbortSignal.timeout(20_000) });
  const body = await response.json();
  if (!response.ok) throw new Refused(body);
  return body;
}
