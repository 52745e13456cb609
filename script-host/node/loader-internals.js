// Module hooks on the main thread, for Node before 22.15. Its public hooks run on a thread of their own, and the two
// round trips for each import double the time that plugins take to load. Those versions get no further features, so
// the loader's inner methods stay as they are here.
const { readFileSync } = require('node:fs');
const { unobserved } = require('../observe/observer.js');

const METHODS = ['resolve', 'resolveSync', 'defaultResolve', 'load'];

/** @returns {any} nothing in a process that was started without `--expose-internals` */
function loaderPrototype() {
  try {
    const name = 'internal/modules/esm/loader';
    const prototype = Object.getPrototypeOf(require(name).getOrInitializeCascadedLoader());
    return METHODS.every((method) => typeof prototype[method] === 'function') ? prototype : undefined;
  } catch {
    return undefined;
  }
}

/** Node reads a module in four asynchronous steps, which cost more than the read. @param {string} url */
function sourceOf(url) {
  try {
    return unobserved(() => readFileSync(new URL(url)));
  } catch {
    return undefined;
  }
}

/**
 * @param {(specifier: string) => string | undefined} redirect gives a URL in place of Node's own
 * @param {(url: string) => void} listener hears of each URL that Node resolves
 * @returns {boolean} whether this Node could be hooked
 */
function hookLoader(redirect, listener) {
  const loader = loaderPrototype();
  if (!loader) return false;
  const heard = (/** @type {{ url: string }} */ resolved) => {
    listener(resolved.url);
    return resolved;
  };
  const { load, ...originals } = Object.fromEntries(METHODS.map((method) => [method, loader[method]]));
  for (const [method, original] of Object.entries(originals)) {
    loader[method] = function (/** @type {unknown} */ specifier, /** @type {any[]} */ ...rest) {
      const resolved = original.call(this, redirect(`${specifier}`) ?? specifier, ...rest);
      return resolved.then ? resolved.then(heard) : heard(resolved);
    };
  }
  loader.load = function (/** @type {string} */ url, /** @type {any} */ context) {
    const source = context.format === 'module' && url.startsWith('file:') ? sourceOf(url) : undefined;
    return load.call(this, url, source ? { ...context, source } : context);
  };
  return true;
}

module.exports = { hookLoader };
