// What linked modules import, in pages and in workers. In a page it also opens the connection to the server.
import { env } from './env.js';
import { createHotContext, receive } from './hot.js';
import { connect } from './socket.js';

export { adoptStyle, removeStyle, updateStyle } from './styles.js';
export { createHotContext };

const CODE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;

if (typeof document !== 'undefined') connect(receive);

/**
 * @template {object} Meta
 * @param {Meta} meta
 * @param {string} url what the module is known by in hot updates
 */
export function prepareMeta(meta, url) {
  return Object.assign(meta, { env, hot: createHotContext(url) });
}

/**
 * What a computed specifier means: for a file of this server, its URL as a module, and otherwise nothing.
 * @param {string} specifier
 * @param {string} importerUrl
 */
export function ownUrlOf(specifier, importerUrl) {
  if (!/^(?:\.{0,2}\/|https?:)/.test(specifier)) return undefined;
  const { origin, pathname, search } = new URL(specifier, importerUrl);
  if (origin !== new URL(import.meta.url).origin) return undefined;
  const needsMark = /\.\w+$/.test(pathname) && !CODE.test(pathname) && !/[?&]import\b/.test(search);
  return pathname + (needsMark ? `?import${search.replace('?', '&')}` : search);
}

/**
 * Stands in for `import` where the specifier is computed.
 * @param {string} importerUrl
 */
export function importFrom(importerUrl) {
  return async (/** @type {unknown} */ specifier) => {
    const loaded = await import(ownUrlOf(String(specifier), importerUrl) ?? String(specifier));
    return loaded.__commonjs ?? loaded;
  };
}
