// Module hooks for versions of Node that run them on a thread of their own.

/** @type {Record<string, string>} */
let urls = {};
/** @type {import('node:worker_threads').MessagePort} */
let port;
/** @type {Set<string>} */
const reported = new Set();

/** @param {{ urls: Record<string, string>, port: import('node:worker_threads').MessagePort }} data */
export function initialize(data) {
  ({ urls, port } = data);
}

/** @param {string} specifier @param {object} context @param {Function} next */
export async function resolve(specifier, context, next) {
  if (Object.hasOwn(urls, specifier)) return { url: urls[specifier], shortCircuit: true };
  const resolved = await next(specifier, context);
  if (!reported.has(resolved.url)) port.postMessage(resolved.url);
  reported.add(resolved.url);
  return resolved;
}
