// The one config that this engine has evaluated.
const { Trace } = require('../modules/trace.js');

const REFUSAL = 'Hearth does not honour ';

const current = {
  trace: new Trace(),
  /** They are cached with the config, so that a warm start repeats them. @type {string[]} */
  warnings: [],
  /** @type {import('./evaluate.js').Request} */
  request: /** @type {any} */ (undefined),
  /** In Vite's shape, whatever the dialect. @type {any} */
  config: {},
  /** In Vite's shape and in their order. @type {any[]} */
  plugins: [],
  /** The same as the user wrote them. @type {{ options: object, plugins: any[], areCachedAsOne?: boolean }} */
  written: { options: {}, plugins: [] },
};

/** @param {string} what such as "the option x" */
function notHonoured(what) {
  current.warnings.push(REFUSAL + what);
}

/**
 * Warns of each option that is set and is not among the known ones.
 * @param {object | undefined} options @param {string[]} known @param {(name: string) => string} describe
 */
function warnOfOthers(options, known, describe) {
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value !== undefined && !known.includes(name)) notHonoured(describe(name));
  }
}

module.exports = { REFUSAL, current, notHonoured, warnOfOthers };
