// The polyfill takes long to load, and most packages want only these few functions.

/** @param {Function} original */
function promisify(original) {
  return (/** @type {unknown[]} */ ...args) =>
    new Promise((resolve, reject) => {
      original(...args, (/** @type {unknown} */ error, /** @type {unknown} */ value) =>
        error ? reject(error) : resolve(value),
      );
    });
}

/** @param {any} child @param {any} parent */
function inherits(child, parent) {
  child.super_ = parent;
  Object.setPrototypeOf(child.prototype, parent.prototype);
}

const polyfill = () => /** @type {any} */ (require('util/'));
const inspect = (/** @type {unknown[]} */ ...args) => polyfill().inspect(...args);

module.exports = {
  promisify,
  inherits,
  inspect: Object.assign(inspect, { custom: Symbol.for('nodejs.util.inspect.custom') }),
  format: (/** @type {unknown[]} */ ...args) => polyfill().format(...args),
  formatWithOptions: (/** @type {unknown[]} */ ...args) => polyfill().format(...args.slice(1)),
  callbackify: (/** @type {Function} */ original) => polyfill().callbackify(original),
  deprecate: (/** @type {Function} */ original) => original,
  debuglog: () => () => {},
  styleText: (/** @type {unknown} */ _style, /** @type {string} */ text) => text,
  stripVTControlCharacters: (/** @type {string} */ text) => text.replace(/\p{Cc}\[[\d;]*m/gu, ''),
  isDeepStrictEqual(/** @type {unknown} */ a, /** @type {unknown} */ b) {
    return require('assert/build/internal/util/comparisons'.toString()).isDeepStrictEqual(a, b);
  },
  get types() {
    return polyfill().types;
  },
  TextEncoder,
  TextDecoder,
};
