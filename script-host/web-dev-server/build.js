// A build of a Web Dev Server project. Each module and page takes the way through the hooks that its request would,
// and the bundler gets the result.
const fs = require('node:fs');
const path = require('node:path');
const { notHonoured } = require('../config/current.js');
const { outputFolder } = require('../config/output-folder.js');
const { Fault } = require('../faults.js');
const { statsOf } = require('../modules/files.js');
const { ObservedEmitter } = require('../observe/emitter.js');
const { callEach } = require('../plugins/hooks.js');
const { finalSpecifier } = require('./imports.js');
const { fileOf, urlFrom, urlOf } = require('./locations.js');
const { Pipeline } = require('./pipeline.js');
const { startPlugins } = require('./start.js');

/** Starts the id of a module that only a plugin serves. Its URL follows, encoded. */
const SERVED = '\0served:';
const HOOKS = ['serve', 'resolveMimeType', 'transform', 'resolveImport', 'transformImport'];
/** These do for the dev server what the bundler does by itself, or what a built page must not have. */
const FOR_DEVELOPMENT = ['hmr', 'legacy', 'commonjs', 'rollup-bundle'];

/** The page to build: the app's index, the one that `open` names, or the root's. @param {any} options */
function pageOf({ appIndex, open, basePath }) {
  const opened = typeof open === 'string' ? open.replace(/[?#].*/, '').replace(basePath, '') : '';
  const page = (appIndex || opened).replace(/^\/+/, '');
  return page.endsWith('.html') ? page : path.posix.join(page, 'index.html');
}

/** @param {any} options */
function buildPlugin(options) {
  const { rootDir, plugins } = options;
  const pipeline = new Pipeline(options, (context, file) =>
    Object.assign(context, { type: path.extname(file), body: fs.readFileSync(file) }),
  );

  /** @param {string} id */
  function contextOf(id) {
    if (id.startsWith(SERVED)) return pipeline.contextFor(decodeURIComponent(id.slice(SERVED.length)));
    const [, file, query] = /^([^?]*)(.*)$/s.exec(id) ?? [];
    return path.isAbsolute(file) ? pipeline.contextFor(urlOf(rootDir, file) + query) : undefined;
  }

  /** @param {string} url */
  async function idFor(url) {
    const context = pipeline.contextFor(url);
    const file = fileOf(rootDir, context.path);
    if (file && statsOf(file)?.isFile()) return file + context.search;
    return (await pipeline.serve(context)) ? SERVED + encodeURIComponent(url) : undefined;
  }

  /** @this {any} @param {string} source @param {string} [importer] */
  async function resolveId(source, importer) {
    const context = importer && !source.startsWith(SERVED) && contextOf(importer);
    if (!context) return undefined;
    const specifier = await finalSpecifier(plugins, { source, context });
    const url = urlFrom(specifier, context.path);
    const id = url && (await idFor(url));
    if (id || specifier === source) return id;
    return /^(\w+:)?\/\//.test(specifier) ? { id: specifier, external: true } : this.resolve(specifier, importer);
  }

  /** @param {string} id */
  async function load(id) {
    const context = /[?&](html-proxy|url|raw|inline|worker)\b/.test(id) ? undefined : contextOf(id);
    if (!context || !(await pipeline.serve(context))) return undefined;
    await pipeline.compile(context);
    const moduleType = context.response.is('js', 'css', 'json');
    if (moduleType && typeof context.body === 'string') return { code: context.body, moduleType };
    if (!id.startsWith(SERVED)) return undefined;
    throw new Fault(`a plugin serves ${context.url} as ${context.type}, which a build cannot import`, {
      fix: 'make it a file of the project.',
    });
  }

  /** @param {string} html @param {{ filename: string }} page */
  async function transformPage(html, { filename }) {
    const context = Object.assign(pipeline.contextFor(urlOf(rootDir, filename)), { type: 'html', body: html });
    await pipeline.compile(context);
    return String(context.body);
  }

  const fileWatcher = Object.assign(new ObservedEmitter(), { add() {}, unwatch() {} });
  return {
    name: 'web-dev-server',
    enforce: 'pre',
    buildStart: () => startPlugins(pipeline, { fileWatcher }),
    resolveId,
    load,
    transformIndexHtml: { order: 'pre', handler: transformPage },
    closeBundle: () => callEach(plugins, 'serverStop', (plugin) => plugin, []),
  };
}

/** The build's options and plugins, in Vite's shape. @param {any} options @param {string} folder the project's */
function forBuild(options, folder) {
  if (options.middleware.length > 0) notHonoured('the option middleware in a build, which makes no requests');
  const plugins = options.plugins.filter(
    (/** @type {any} */ plugin) => !FOR_DEVELOPMENT.includes(plugin.name) && HOOKS.some((hook) => plugin[hook]),
  );
  const targets = [options.esbuildTarget ?? []].flat().filter((target) => !target.startsWith('auto'));
  const needsHooks = plugins.length > 0 || Object.keys(options.mimeTypes).length > 0;
  return {
    config: {
      base: `${options.basePath}/`,
      appType: options.appIndex ? 'spa' : 'mpa',
      appIndex: pageOf(options),
      build: {
        outDir: outputFolder(folder, options.rootDir),
        emptyOutDir: true,
        target: targets.length > 0 ? targets : undefined,
        rollupOptions: { input: pageOf(options) },
      },
    },
    plugins: needsHooks ? [buildPlugin({ ...options, plugins })] : [],
  };
}

module.exports = { forBuild };
