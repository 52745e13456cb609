// Reboost's matchers: a glob, a regular expression, a function, or a list of those.
const { toRegExps } = require('../vite/filter.js');

/** A glob that starts with `!` takes files out again. @param {any} patterns @param {string} rootDir @returns {(file: string) => boolean} */
function matcher(patterns, rootDir) {
  const all = [patterns ?? []].flat();
  const isNegated = (/** @type {unknown} */ pattern) => typeof pattern === 'string' && pattern.startsWith('!');
  const testOf = (/** @type {any} */ pattern) => {
    if (typeof pattern === 'function') return pattern;
    const [expression] = toRegExps(pattern, rootDir);
    return (/** @type {string} */ file) => expression.test(file);
  };
  const wanted = all.filter((pattern) => !isNegated(pattern)).map(testOf);
  const unwanted = all.filter(isNegated).map((glob) => testOf(glob.slice(1)));
  return (file) => wanted.some((test) => test(file)) && !unwanted.some((test) => test(file));
}

/** @param {{ include?: unknown, exclude?: unknown }} choice @param {string} rootDir @returns {(file: string) => boolean} */
function chosenBy({ include, exclude }, rootDir) {
  const [included, excluded] = [matcher(include, rootDir), matcher(exclude, rootDir)];
  return (file) => included(file) && !excluded(file);
}

module.exports = { chosenBy };
