// WMR's plugins in Vite's shape, and the steps of WMR's own that Hearth's lack.
const fs = require('node:fs');
const path = require('node:path');
const { log } = require('../channel.js');
const { current } = require('../config/current.js');
const { inherit } = require('../grades/origins.js');
const { askResolver } = require('../plugins/resolve.js');

/** Marks a relative id that names no file. Plugins see it without this. */
const RELATIVE = '\0wmr-relative:';
const PREFIXED = /^(url|json|css|bundle):(?!\/\/)(.+)/;
/** A package by the URL that WMR gives it, or with the version that WMR would install. */
const PACKAGE = /^(?:\/@npm\/(?=.)|(?=.+@))((?:@[\w.-]+\/)?\w[\w.-]*)(?:@[^/]+)?(\/.*)?$/;
const CLASSIC_WORKER = /new\s+Worker\(\s*new\s+URL\(\s*(['"])(\.[^'"]+)\1\s*,\s*import\.meta\.url\s*\)(?=\s*\))/g;

/** @param {string} id */
function asWritten(id) {
  return id.startsWith(RELATIVE) ? decodeURIComponent(id.slice(RELATIVE.length)) : id;
}

/** WMR's normal plugins run before its own steps, as Vite's `pre` ones do. @param {any} plugin */
function inViteShape(plugin) {
  const enforce = plugin.enforce === 'post' ? 'post' : 'pre';
  const shaped = { ...plugin, enforce, config: undefined, configResolved: undefined };
  if (typeof plugin.resolveId === 'function') {
    shaped.resolveId = async function (/** @type {string} */ source, /** @type {any[]} */ ...rest) {
      const answer = await plugin.resolveId.call(this, source, ...rest);
      const id = answer?.id ?? answer;
      if (typeof id !== 'string' || answer.external || !/^\.\.?\//.test(id)) return answer;
      const file = await this.resolve(id, rest[0]);
      return { ...(answer.id && answer), id: file?.id ?? RELATIVE + encodeURIComponent(id) };
    };
  }
  for (const [hook, position] of Object.entries({ load: 0, transform: 1 })) {
    if (typeof plugin[hook] !== 'function') continue;
    shaped[hook] = function (/** @type {any[]} */ ...args) {
      return plugin[hook].apply(
        this,
        args.map((value, i) => (i === position ? asWritten(value) : value)),
      );
    };
  }
  inherit([shaped], plugin);
  return shaped;
}

/** It comes after the project's plugins, which see a specifier with its prefix. */
const prefixes = {
  name: 'wmr-prefixes',
  enforce: 'pre',
  resolveId: {
    filter: { id: PREFIXED },
    /** @this {any} @param {string} source @param {string} importer */
    handler(source, importer) {
      const [, prefix, rest] = PREFIXED.exec(source) ?? [];
      // With `asset`, even a script's URL gives the file as it is.
      const url = current.request.building ? '?url' : '?url&asset';
      return this.resolve(rest + ({ url, bundle: '?worker&url' }[prefix] ?? ''), importer);
    },
  },
};

/** It is asked only when Hearth's resolver has found nothing. */
const packages = {
  name: 'wmr-packages',
  resolveId: {
    filter: { id: /^(\/@npm\/|@?\w[^:]*$)/ },
    /** @this {any} @param {string} source @param {string} importer */
    handler(source, importer) {
      const [, name, inner = ''] = PACKAGE.exec(source) ?? [];
      if (name) return this.resolve(name + inner, importer, { skipSelf: false });
      log('once', 'WMR downloads a missing package by itself, and Hearth does not. Fix: add each with npm install.');
      return undefined;
    },
  },
};

/** Where there is no `name.js`, WMR looks on as if the import had no extension. */
const extensions = {
  name: 'wmr-extensions',
  resolveId: {
    filter: { id: /^\.\.?\/.*\.[cm]?js$/ },
    /** @param {string} source @param {string} importer */
    async handler(source, importer) {
      return (await askResolver(source.replace(/\.\w+$/, ''), importer)).id;
    },
  },
};

/** WMR bundles a classic worker, so that it may import. Here such a worker is started as a module. */
const workers = {
  name: 'wmr-workers',
  enforce: 'pre',
  transform: {
    filter: { id: { exclude: /\/node_modules\// }, code: new RegExp(CLASSIC_WORKER.source) },
    /** @this {any} @param {string} code @param {string} id */
    handler(code, id) {
      const text = new /** @type {any} */ (require('magic-string'))(code);
      for (const match of code.matchAll(CLASSIC_WORKER)) {
        const file = path.resolve(path.dirname(id), match[2]);
        this.addWatchFile(file);
        if (fs.existsSync(file) && /^\s*import[\s{*'"]/m.test(fs.readFileSync(file, 'utf8')))
          text.appendLeft(match.index + match[0].length, ", { type: 'module' }");
      }
      return text.hasChanged() ? { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) } : undefined;
    },
  },
};

/** Its middleware is Polka's, whose request has the parts of its URL. @param {any[]} all */
function middlewarePlugin(all) {
  const parseUrl = (/** @type {any} */ req, /** @type {unknown} */ _res, /** @type {() => void} */ next) => {
    const [, pathname, search = ''] = /^([^?]*)(\?.*)?$/s.exec(req.url) ?? [];
    const query = { ...require('node:querystring').parse(search.slice(1)) };
    Object.assign(req, { path: pathname, search, query, params: {} });
    next();
  };
  const configureServer = (/** @type {any} */ server) => {
    for (const middleware of [parseUrl, ...all, require('../plugins/emitted.js').servingByName()])
      server.middlewares.use(middleware);
  };
  return { name: 'wmr:middleware', configureServer };
}

/** @param {any[]} plugins the project's, in their order @param {any[]} middleware @param {object} envPlugin */
function allPlugins(plugins, middleware, envPlugin) {
  const shaped = plugins.map(inViteShape);
  const [early, late] = ['pre', 'post'].map((stage) => shaped.filter(({ enforce }) => enforce === stage));
  const serving = middleware.length > 0 ? [middlewarePlugin(middleware)] : [];
  return [...early, prefixes, workers, extensions, packages, ...serving, envPlugin, ...late];
}

module.exports = { allPlugins };
