// The running plugins: their resolved config, and their module hooks in order, each with its stage and filters.
const { toRegExps } = require('../vite/filter.js');
const { inHookOrder } = require('./hooks.js');

const STAGES = ['PRE', 'EARLY', 'NORMAL', 'POST'];
const [PRE, EARLY, NORMAL, POST] = STAGES.keys();
const COMPONENT_PLUGINS = ['vite:vue', 'vite-plugin-svelte'];

/**
 * @typedef {{ include: RegExp[], exclude: RegExp[] }} Filter
 * @typedef {{ plugin: any, index: number, stage: number, id: Filter, code: Filter, languages?: string[] }} ModuleHook
 */

const container = {
  /** @type {any} */
  config: undefined,
  /** @type {any} */
  environment: undefined,
  /** @type {any[]} */
  plugins: [],
  /** @type {Record<'resolveId' | 'load' | 'transform', ModuleHook[]>} */
  hooks: { resolveId: [], load: [], transform: [] },
};

/** @param {any} written @param {(patterns: any[]) => RegExp[]} compile @returns {Filter} */
function filterOf(written, compile) {
  const isShort = typeof written === 'string' || written instanceof RegExp || Array.isArray(written);
  const { include, exclude } = isShort ? { include: written, exclude: [] } : (written ?? {});
  return { include: compile([include ?? []].flat()), exclude: compile([exclude ?? []].flat()) };
}

/** In a filter on code, a string is text to find and not a glob. @param {(string | RegExp)[]} patterns */
function textPatterns(patterns) {
  return toRegExps(
    patterns.map((text) => (typeof text === 'string' ? new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')) : text)),
  );
}

/** @param {any} hook a function, or an object with a handler */
function filtersOf(hook) {
  const { id, code, moduleType } = hook.filter ?? {};
  return {
    id: filterOf(id, toRegExps),
    code: filterOf(code, textPatterns),
    languages: moduleType?.include ?? moduleType,
  };
}

/** @param {any} plugin @param {string} hook */
function stageOf(plugin, hook) {
  const rank = plugin[hook].order ?? plugin.enforce;
  if (rank === 'pre' || rank === 'post') return rank === 'pre' ? PRE : POST;
  const framework = container.plugins.findIndex(({ name }) => COMPONENT_PLUGINS.includes(name));
  return container.plugins.indexOf(plugin) < framework ? EARLY : NORMAL;
}

/** A filter spares every other module the trip to the engine. @param {any} plugin @param {string} hook */
function withProfilesFilter(plugin, hook) {
  const id = require('../grades/grades.js').profileFor(plugin)?.ids?.[hook];
  return id && !plugin[hook].filter ? { filter: { id } } : plugin[hook];
}

/** @param {any[]} plugins in their order */
function adopt(plugins) {
  container.plugins = plugins;
  // The server names hooks by their place in the list that it is given.
  let index = 0;
  for (const hook of /** @type {const} */ (['resolveId', 'load', 'transform'])) {
    container.hooks[hook] = inHookOrder(plugins, hook).map((plugin) => ({
      plugin,
      index: index++,
      stage: stageOf(plugin, hook),
      ...filtersOf(withProfilesFilter(plugin, hook)),
    }));
  }
}

module.exports = { container, adopt, filtersOf, STAGES, PRE };
