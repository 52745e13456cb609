// A framework's plugin is a marker here: the server has the steps, and the marker says that they are wanted.
const { warnOfOthers } = require('../config/current.js');
const { toRegExps } = require('../vite/filter.js');
const { mergeConfig } = require('../vite/merge.js');

/**
 * @typedef {object} Framework
 * @property {string} name its key in the settings
 * @property {string} pluginName what other plugins look for
 * @property {string[]} honoured the options that count, beyond `include` and `exclude`
 * @property {object} implied config that the user's own wins over
 */

/** @param {Framework} framework @param {any} options */
function marker({ name, pluginName, honoured, implied }, options) {
  warnOfOthers(options, [...honoured, 'include', 'exclude'], (option) => `the option ${option} of the ${name} plugin`);
  const kept = Object.fromEntries(Object.entries(options).filter(([option]) => honoured.includes(option)));
  if (options.include) kept.include = toRegExps(options.include);
  if (options.exclude) kept.exclude = toRegExps(options.exclude);
  return { name: pluginName, builtIn: { frameworks: { [name]: kept }, ...implied } };
}

/** @param {any} config @param {any[]} plugins */
function withFrameworks(config, plugins) {
  const implied = plugins.filter((plugin) => plugin.builtIn).map((plugin) => plugin.builtIn);
  return [...implied, config].reduce((base, overrides) => mergeConfig(base, overrides), {});
}

/** For a package whose default export is a function. @param {Function} factory @returns {any} */
function asDefault(factory) {
  return Object.assign(factory, { default: factory });
}

module.exports = { marker, withFrameworks, asDefault };
