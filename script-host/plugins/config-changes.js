// What plugins change in the resolved config. The server has read the config by then, so it is sent the differences.
const { toData } = require('../config/data.js');

/** The options that Vite itself reads only after `configResolved`. */
const LATE_OPTIONS =
  'base build css define env esbuild frameworks optimizeDeps oxc preview publicDir resolve server'.split(' ');
/** These travel whole, once the `options` hooks have had their turn. */
const ROLLUP_OPTIONS = ['rollupOptions', 'rolldownOptions'];
const DEEPEST = 6;

/** @typedef {{ path: string[], value: unknown }} Change */

/** @param {any} value */
function isPlain(value) {
  return Object(value) === value && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** @param {any} value @returns {any} */
function copyOf(value, depth = 0) {
  if (depth > DEEPEST) return value;
  if (Array.isArray(value)) return value.map((item) => copyOf(item, depth + 1));
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, copyOf(item, depth + 1)]));
}

/** A list that differs is replaced whole. @param {any} old @param {any} now @param {string[]} path @returns {Change[]} */
function differences(old, now, path) {
  if (Object.is(old, now) || (path.length === 2 && ROLLUP_OPTIONS.includes(path[1]))) return [];
  const areLists = Array.isArray(old) && Array.isArray(now) && old.length === now.length;
  if (!areLists && !(isPlain(old) && isPlain(now))) return [{ path, value: now }];
  const inner = Object.keys({ ...old, ...now }).flatMap((name) => differences(old[name], now[name], [...path, name]));
  return areLists && inner.length > 0 ? [{ path, value: now }] : inner;
}

/** The server takes variables and constants as expressions. @param {Change} change @returns {Change} */
function asRead({ path, value }) {
  const [option, name] = path;
  if (option === 'env') return { path: ['define', `import.meta.env.${name}`], value: JSON.stringify(value) };
  const isConstant = option === 'define' && path.length === 2 && typeof value !== 'string';
  return { path, value: isConstant ? JSON.stringify(value) : toData(value) };
}

/** @param {any} config @returns {() => Change[]} gives what has changed since this call */
function watchConfig(config) {
  const options = () => Object.fromEntries(LATE_OPTIONS.map((name) => [name, config[name]]));
  const before = copyOf(options());
  return () => differences(before, options(), []).map(asRead);
}

module.exports = { watchConfig };
