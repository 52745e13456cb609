// Include and exclude patterns, as Rollup reads them.
const path = require('node:path');

/** @typedef {string | RegExp | (string | RegExp)[] | null | undefined} Patterns */

/** @param {string} file */
function normalizePath(file) {
  return path.posix.normalize(process.platform === 'win32' ? file.replaceAll('\\', '/') : file);
}

/** @param {string | RegExp} pattern @param {string | false} base that a relative glob starts from */
function toRegExp(pattern, base) {
  if (typeof pattern !== 'string') return new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
  const anchored = base === false || pattern.startsWith('**') || path.isAbsolute(pattern);
  const glob = anchored
    ? pattern
    : path.posix.join(normalizePath(path.resolve(base)).replace(/[-^$*+?.()|[\]{}]/g, '\\$&'), pattern);
  return /** @type {RegExp} */ (require('picomatch').makeRe(glob, { dot: true }));
}

/** @param {Patterns} patterns @param {string | false} [base] */
function toRegExps(patterns, base = '') {
  return [patterns ?? []].flat().map((pattern) => toRegExp(pattern, base));
}

/** @param {{ include: RegExp[], exclude: RegExp[] }} filter @param {string} text */
function passes({ include, exclude }, text) {
  const matches = (/** @type {RegExp} */ pattern) => pattern.test(text);
  return !exclude.some(matches) && (include.length === 0 || include.some(matches));
}

/** @param {Patterns} [include] @param {Patterns} [exclude] @param {{ resolve?: string | false | null }} [options] */
function createFilter(include, exclude, options) {
  const base = options?.resolve ?? '';
  const filter = { include: toRegExps(include, base), exclude: toRegExps(exclude, base) };
  return (/** @type {unknown} */ id) =>
    typeof id === 'string' && !id.includes('\0') && passes(filter, normalizePath(id));
}

module.exports = { createFilter, normalizePath, passes, toRegExps };
