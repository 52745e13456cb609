// Stands in for @web/dev-server-rollup: a Rollup plugin with the hooks of Web Dev Server.
const path = require('node:path');
const { statsOf } = require('../modules/files.js');
const { filtersOf } = require('../plugins/container.js');
const { PluginContext, moduleInfo } = require('../plugins/context.js');
const { callEach, callHook } = require('../plugins/hooks.js');
const { mayServe } = require('../server/koa.js');
const { passes } = require('../vite/filter.js');
const { inlineModules } = require('./imports.js');
const { fileOf, reached, specifierFor } = require('./locations.js');
const { nodeResolve, rollupBundlePlugin } = require('./rollup-bundle.js');

const VIRTUAL_PATH = '/__web-dev-server__/rollup/module.js';
/** The ids that plugins have given to modules with no file. No other can be asked for. @type {Set<string>} */
const virtualIds = new Set();

/** @param {any} plugin Rollup's */
function rollupAdapter(plugin) {
  /** @type {any} */
  let options;

  /** @param {any} context */
  function idOf(context) {
    if (context.path !== VIRTUAL_PATH) return fileOf(options.rootDir, context.path.replace(/\/$/, '/index.html'));
    return virtualIds.has(context.query.id) ? context.query.id : undefined;
  }

  /** @param {string} hook @param {string | undefined} id @param {unknown[]} args */
  async function call(hook, id, args) {
    if (!plugin[hook] || !id) return undefined;
    const filters = filtersOf(plugin[hook]);
    if (!passes(filters.id, id) || (hook === 'transform' && !passes(filters.code, String(args[0])))) return undefined;
    const info = hook === 'resolveId' ? undefined : moduleInfo(id);
    const result = await callHook(plugin, hook, new PluginContext(plugin), args, id);
    if (info) Object.assign(info.meta, result?.meta);
    return result;
  }

  /** @param {string} code @param {string | undefined} id @returns {Promise<string | undefined>} */
  async function transformed(code, id) {
    const result = await call('transform', id, [code, id]);
    return typeof result === 'string' ? result : result?.code;
  }

  /** @param {string} html @param {string | undefined} id */
  async function transformedPage(html, id) {
    let page = html;
    for (const { offset, code } of inlineModules(html).reverse()) {
      const result = code.trim() ? await transformed(code, id) : undefined;
      page = page.slice(0, offset) + (result ?? code) + page.slice(offset + code.length);
    }
    return page;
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
      // A transform may have added an import of a file by its path.
      const isOwnPath = source.startsWith(options.rootDir + path.sep) && statsOf(source)?.isFile();
      const id = answer?.id ?? answer ?? (isOwnPath ? source : undefined);
      if (typeof id !== 'string' || answer?.external) return id || undefined;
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
      if (context.response.is('js')) return transformed(context.body, idOf(context));
      const isPage = context.response.is('html') && typeof context.body === 'string';
      return isPage ? transformedPage(context.body, idOf(context)) : undefined;
    },
    serverStop: () => callEach([plugin], 'buildEnd', () => new PluginContext(plugin), []),
  };
}

/** @param {Function} factory */
function fromRollup(factory) {
  return (/** @type {unknown[]} */ ...args) => rollupAdapter(factory(...args));
}

module.exports = { fromRollup, rollupAdapter, nodeResolve, rollupBundlePlugin };
