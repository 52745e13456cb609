// Stands in for @web/dev-server-rollup: a Rollup plugin with the hooks of Web Dev Server.
const path = require('node:path');
const { statsOf } = require('../modules/files.js');
const { filtersOf } = require('../plugins/container.js');
const { PluginContext } = require('../plugins/context.js');
const { callEach, callHook } = require('../plugins/hooks.js');
const { mayServe } = require('../server/koa.js');
const { passes } = require('../vite/filter.js');
const { fileOf, reached, specifierFor } = require('./locations.js');

const VIRTUAL_PATH = '/__web-dev-server__/rollup/module.js';
/** The ids that plugins have given to modules with no file. No other can be asked for. @type {Set<string>} */
const virtualIds = new Set();

/** @param {any} plugin Rollup's */
function rollupAdapter(plugin) {
  /** @type {any} */
  let options;

  /** @param {any} context */
  function idOf(context) {
    if (context.path !== VIRTUAL_PATH) return fileOf(options.rootDir, context.path);
    return virtualIds.has(context.query.id) ? context.query.id : undefined;
  }

  /** @param {string} hook @param {string | undefined} id @param {unknown[]} args */
  async function call(hook, id, args) {
    if (!plugin[hook] || !id) return undefined;
    const filters = filtersOf(plugin[hook]);
    if (!passes(filters.id, id) || (hook === 'transform' && !passes(filters.code, String(args[0])))) return undefined;
    return callHook(plugin, hook, new PluginContext(plugin), args, id);
  }

  return {
    name: plugin.name,
    async serverStart(/** @type {any} */ { config }) {
      options = config;
      for (const hook of ['options', 'buildStart'])
        await callEach([plugin], hook, () => new PluginContext(plugin), [{ plugins: [plugin] }]);
    },
    async resolveImport(/** @type {any} */ { source, context }) {
      const answer = await call('resolveId', source, [source, idOf(context), { isEntry: false, attributes: {} }]);
      const id = answer?.id ?? answer;
      if (typeof id !== 'string' || answer.external) return id || undefined;
      if (path.isAbsolute(id) && !id.includes('\0') && statsOf(id))
        return specifierFor(options.rootDir, id, context.path);
      virtualIds.add(id);
      return `${options.basePath}${VIRTUAL_PATH}?id=${encodeURIComponent(id)}`;
    },
    async serve(/** @type {any} */ context) {
      const id = idOf(context);
      const isFile = id && !id.includes('\0') && statsOf(id);
      // A load hook reads the file itself, so the gate is asked first.
      if (isFile && plugin.load && !(await mayServe(id, reached.has(id)))) return undefined;
      const loaded = await call('load', id, [id]);
      return loaded ? { body: loaded.code ?? loaded, type: 'js' } : undefined;
    },
    async transform(/** @type {any} */ context) {
      if (!context.response.is('js')) return undefined;
      const result = await call('transform', idOf(context), [context.body, idOf(context)]);
      return typeof result === 'string' ? result : result?.code;
    },
    serverStop: () => callEach([plugin], 'buildEnd', () => new PluginContext(plugin), []),
  };
}

/** @param {Function} factory */
function fromRollup(factory) {
  return (/** @type {unknown[]} */ ...args) => rollupAdapter(factory(...args));
}

module.exports = { fromRollup, rollupAdapter };
