// Stands in for @web/dev-server-rollup: a Rollup plugin with the hooks of Web Dev Server.
const path = require('node:path');
const { current } = require('../config/current.js');
const { Fault } = require('../faults.js');
const { statsOf } = require('../modules/files.js');
const { filtersOf } = require('../plugins/container.js');
const { moduleInfo } = require('../plugins/context.js');
const { callHook, flattenPlugins } = require('../plugins/hooks.js');
const { mayServe } = require('../server/koa.js');
const { passes } = require('../vite/filter.js');
const { withInlineModules } = require('./imports.js');
const { idAt, isVirtual, reached, specifierFor, urlOf } = require('./locations.js');
const { nodeResolve, rollupBundlePlugin } = require('./rollup-bundle.js');
const { syntheticId, syntheticModule } = require('./synthetic-exports.js');

const FULL_URL = /^(https?:|data:|blob:|\/\/)/;

class RollupAdapter {
  /** @type {import('./rollup-modules.js').RollupModules} */
  #modules = /** @type {any} */ (undefined);
  /** The plugin, after any that its `options` hook has added. @type {any[]} */
  #resolvers = [];
  #rootDir = '';

  /** @param {any} plugin Rollup's @param {object} inputOptions @param {{ throwOnUnresolvedImport?: boolean }} options */
  constructor(plugin, inputOptions, options) {
    this.plugin = plugin;
    this.inputOptions = inputOptions;
    this.options = options;
  }

  /** @param {any} given */
  async start({ config, rollupModules }) {
    const { plugin } = this;
    this.#modules = rollupModules;
    this.#rootDir = config.rootDir;
    const written = { preserveSymlinks: false, plugins: [], ...this.inputOptions };
    const changed = (await this.call('options', [written])) ?? written;
    this.#resolvers = [...new Set([...(await flattenPlugins(changed.plugins)), plugin])];
    await this.call('buildStart', [{ ...changed, plugins: this.#resolvers }]);
  }

  /** @param {string} hook @param {unknown[]} args @param {string} [id] */
  call(hook, args, id) {
    const { plugin } = this;
    return plugin[hook] && this.#modules
      ? callHook(plugin, hook, this.#modules.contextOf(plugin), args, id)
      : undefined;
  }

  /** @param {'load' | 'transform'} hook @param {string | undefined} id @param {string} [code] */
  async #callForModule(hook, id, code) {
    if (!this.plugin[hook] || !id) return undefined;
    const filters = filtersOf(this.plugin[hook]);
    if (!passes(filters.id, id) || (code !== undefined && !passes(filters.code, code))) return undefined;
    const info = moduleInfo(id);
    const result = await this.call(hook, code === undefined ? [id] : [code, id], id);
    Object.assign(info.meta, result?.meta);
    if (result?.syntheticNamedExports !== undefined) info.syntheticNamedExports = result.syntheticNamedExports;
    return typeof result === 'string' ? result : (result?.code ?? undefined);
  }

  /** @param {string} source @param {string | undefined} importer @param {any} [options] */
  async #resolveId(source, importer, { skipped = [], ...options } = {}) {
    for (const plugin of this.#resolvers.filter(({ resolveId }) => resolveId)) {
      const isSkipped = skipped.some((/** @type {any} */ skip) => skip.plugin === plugin && skip.source === source);
      if (isSkipped || !passes(filtersOf(plugin.resolveId).id, source)) continue;
      const args = [source, importer, { attributes: {}, isEntry: false, ...options }];
      const answer = await callHook(plugin, 'resolveId', this.#modules.contextOf(plugin, skipped), args, importer);
      if (answer) return typeof answer === 'string' ? { id: answer } : answer;
    }
    return undefined;
  }

  /** @param {any} question */
  async resolveImport({ source, context, resolveOptions, names = [] }) {
    const rootDir = this.#rootDir;
    if (FULL_URL.test(source)) return undefined;
    // Rollup's resolver takes a query for a part of the file's name.
    const [, bare = source, suffix = ''] =
      (this.plugin.name === 'node-resolve' && /^(.[^?#]*)(.*)$/s.exec(source)) || [];
    // A transform may have added an import of a file by its path.
    const isFile = path.isAbsolute(source) && source.includes(path.sep, 1) && statsOf(source)?.isFile();
    const found =
      (await this.#resolveId(bare, idAt(rootDir, context.url), resolveOptions)) ?? (isFile && { id: source });
    if (!found) {
      if (!this.options.throwOnUnresolvedImport || resolveOptions || /^\.{0,2}\//.test(source)) return undefined;
      throw new Fault(`cannot find "${source}"`, { fix: 'install it, or correct the import.' });
    }
    const { id } = found;
    const isUrl = path.isAbsolute(id)
      ? !id.startsWith(rootDir) && !statsOf(id)
      : /^\.\.?\//.test(id) || FULL_URL.test(id);
    if (found.external || (!id.includes('\0') && (isUrl || (isVirtual(id) && !this.plugin.load)))) return id;
    Object.assign(moduleInfo(id).meta, found.meta);
    return specifierFor(rootDir, await this.#withNames(id, names), context.path) + suffix;
  }

  /** Only a plugin that has loaded a module, or made it up, can have given it synthetic names. @param {string} id @param {string[]} names */
  async #withNames(id, names) {
    if (names.every((name) => name === 'default')) return id;
    const { syntheticNamedExports: holder } = isVirtual(id) ? await this.#modules.load(id) : moduleInfo(id);
    if (!holder || names.includes(holder)) return id;
    return syntheticId({ from: urlOf(this.#rootDir, id), holder: holder === true ? 'default' : holder, names });
  }

  /** @param {any} context */
  async serve(context) {
    const id = idAt(this.#rootDir, context.url);
    if (!id) return undefined;
    // A load hook reads the file itself, so the gate is asked first.
    const needsGate = this.plugin.load && !current.request.building && !isVirtual(id) && statsOf(id);
    if (needsGate && !(await mayServe(id, reached.has(id)))) return undefined;
    const body = syntheticModule(id) ?? (await this.#callForModule('load', id));
    return body === undefined ? undefined : { body, type: 'js' };
  }

  /** @param {any} context */
  async transform(context) {
    const id = idAt(this.#rootDir, context.url);
    const change = (/** @type {string} */ code) => this.#callForModule('transform', id, code);
    if (typeof context.body !== 'string' || !this.plugin.transform) return undefined;
    if (context.response.is('js')) return change(context.body);
    return context.response.is('html') ? withInlineModules(context.body, change) : undefined;
  }

  /** @param {any} context */
  parsed(context) {
    const id = idAt(this.#rootDir, context.url);
    if (!id || !context.response.is('js')) return undefined;
    return this.call('moduleParsed', [Object.assign(moduleInfo(id), { code: context.body })], id);
  }
}

/** @param {any} plugin Rollup's @param {object} [inputOptions] @param {object} [options] */
function rollupAdapter(plugin, inputOptions = {}, options = {}) {
  if (typeof plugin !== 'object' || !plugin)
    throw new Fault('rollupAdapter was given no plugin', { fix: 'call the function first, or use fromRollup.' });
  const adapter = new RollupAdapter(plugin, inputOptions, options);
  return {
    name: plugin.name,
    serverStart: adapter.start.bind(adapter),
    resolveImport: adapter.resolveImport.bind(adapter),
    serve: adapter.serve.bind(adapter),
    transform: adapter.transform.bind(adapter),
    fileParsed: adapter.parsed.bind(adapter),
    serverStop: () => adapter.call('buildEnd', []),
  };
}

/** @param {Function} factory @param {object} [inputOptions] @param {object} [options] */
function fromRollup(factory, inputOptions, options) {
  if (typeof factory !== 'function')
    throw new Fault('fromRollup was given no function', { fix: 'pass the function that makes the plugin, uncalled.' });
  return (/** @type {unknown[]} */ ...args) => rollupAdapter(factory(...args), inputOptions, options);
}

module.exports = { fromRollup, rollupAdapter, nodeResolve, rollupBundlePlugin };
