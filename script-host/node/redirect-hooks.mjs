// Module hooks for versions of Node that run them on a thread of their own.

/** @type {Record<string, string>} */
let urls = {};

/** @param {Record<string, string>} standIns */
export function initialize(standIns) {
  urls = standIns;
}

/** @param {string} specifier @param {object} context @param {Function} next */
export function resolve(specifier, context, next) {
  return Object.hasOwn(urls, specifier) ? { url: urls[specifier], shortCircuit: true } : next(specifier, context);
}
