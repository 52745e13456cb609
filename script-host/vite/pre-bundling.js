// The plugins of `optimizeDeps`, in Rolldown's form or in esbuild's, as two functions that the package bundler calls.
const fs = require('node:fs');
const path = require('node:path');
const { flattenPlugins } = require('../plugins/hooks.js');
const { passes, toRegExps } = require('./filter.js');

const BANNER = 'hearth-banner';
/** Those of the config, and then those that plugins add to the resolved one. @type {any[]} */
const adopted = [];

/** @typedef {{ filter: RegExp, namespace?: string }} EsbuildFilter */

/** @param {any} plugin @param {string} name @param {string} id @param {unknown[]} values */
function call(plugin, name, id, values) {
  const hook = plugin[name];
  const written = hook?.filter?.id ?? [];
  const { include, exclude } = written.include || written.exclude ? written : { include: written, exclude: [] };
  if (!hook || !passes({ include: toRegExps(include, false), exclude: toRegExps(exclude, false) }, id))
    return undefined;
  const { PluginContext } = require('../plugins/context.js');
  return (hook.handler ?? hook).apply(new PluginContext(plugin), values);
}

/** An esbuild plugin with Rollup's hooks. A module in a namespace has the id `\0namespace:path`.
 * @param {any} plugin @param {object} initialOptions those of `optimizeDeps`, which the plugin may change */
async function fromEsbuild(plugin, initialOptions) {
  /** @type {Record<string, [EsbuildFilter, Function][]>} */
  const callbacks = { onResolve: [], onLoad: [] };
  await plugin.setup({
    initialOptions,
    onResolve: (/** @type {any} */ filter, /** @type {any} */ run) => callbacks.onResolve.push([filter, run]),
    onLoad: (/** @type {any} */ filter, /** @type {any} */ run) => callbacks.onLoad.push([filter, run]),
    onStart: (/** @type {Function} */ run) => run(),
    onEnd() {},
    onDispose() {},
  });
  /** @param {string} id */
  const split = (id) => /^\0([^:]*):(.*)/s.exec(id)?.slice(1) ?? ['file', id];
  /** @param {string} kind @param {Record<string, string>} request */
  async function first(kind, request) {
    for (const [{ filter, namespace = request.namespace }, run] of callbacks[kind]) {
      const result = namespace === request.namespace && filter.test(request.path) && (await run(request));
      if (result) return result;
    }
  }
  return {
    name: plugin.name,
    async resolveId(/** @type {string} */ source, /** @type {string} */ from) {
      const [namespace, importer] = split(from);
      const request = {
        path: source,
        importer,
        namespace,
        resolveDir: path.dirname(importer),
        kind: 'import-statement',
      };
      const found = await first('onResolve', request);
      const prefix = (found?.namespace ?? 'file') === 'file' ? '' : `\0${found.namespace}:`;
      return found?.path && { id: prefix + found.path, external: found.external };
    },
    async load(/** @type {string} */ id) {
      const [namespace, file] = split(id);
      const loaded = await first('onLoad', { path: file, namespace });
      return loaded?.contents === undefined ? undefined : { code: String(loaded.contents), moduleType: loaded.loader };
    },
  };
}

/** @param {any[]} plugins */
function hooksOf(plugins) {
  return {
    async resolve(/** @type {string} */ source, /** @type {string} */ importer) {
      for (const plugin of plugins) {
        const found = await call(plugin, 'resolveId', source, [source, importer, {}]);
        if (found) return typeof found === 'string' ? { id: found } : found;
      }
      return null;
    },
    /** It gives null for a file that no hook has changed. */
    async load(/** @type {string} */ id) {
      let loaded;
      for (const plugin of plugins) loaded ??= await call(plugin, 'load', id, [id]);
      const original = loaded === undefined || loaded === null ? fs.readFileSync(id, 'utf8') : undefined;
      let code = original ?? loaded.code ?? loaded;
      for (const plugin of plugins) {
        const result = await call(plugin, 'transform', id, [code, id]);
        code = typeof result === 'string' ? result : (result?.code ?? code);
      }
      return code === original ? null : { code, loader: loaded?.moduleType };
    },
  };
}

/**
 * A banner would be text that esbuild does not read. One that imports is injected as a module, and so is bundled.
 * @param {any} esbuildOptions
 */
function bannerPlugin(esbuildOptions) {
  const code = esbuildOptions.banner?.js;
  if (!/^\s*import\b/m.test(code ?? '')) return undefined;
  Object.assign(esbuildOptions, { banner: undefined, inject: [BANNER, ...(esbuildOptions.inject ?? [])] });
  const resolveId = (/** @type {string} */ id) => (id.endsWith(BANNER) ? BANNER : null);
  return { name: BANNER, code, resolveId, load: (/** @type {string} */ id) => (id === BANNER ? code : null) };
}

/** `optimizeDeps` with `hooks` in the place of its plugins. @param {any} options @param {boolean} building */
async function preBundlingHooks(options, building) {
  const { plugins: ofRolldown, ...rolldownOptions } = options.rolldownOptions ?? {};
  const { plugins: ofEsbuild, ...esbuildOptions } = options.esbuildOptions ?? {};
  const written = building ? [] : await flattenPlugins([bannerPlugin(esbuildOptions), ofRolldown, ofEsbuild]);
  const rest = { ...options, rolldownOptions, esbuildOptions };
  if (written.length === 0) return rest;
  for (const plugin of written) adopted.push(plugin.setup ? await fromEsbuild(plugin, esbuildOptions) : plugin);
  const code = JSON.stringify(written, (name, value) =>
    name === 'api' ? undefined : typeof value === 'function' || value instanceof RegExp ? String(value) : value,
  );
  return { ...rest, hooks: { ...hooksOf(adopted), code: (options.hooks?.code ?? '') + code } };
}

module.exports = { preBundlingHooks };
