// The adapter for reboost.js and reboost.config.js.
const path = require('node:path');
const { current, notHonoured, warnOfOthers } = require('../config/current.js');
const { Fault } = require('../faults.js');
const { flattenPlugins, nameOf } = require('../plugins/hooks.js');
const { mergeConfig } = require('../vite/merge.js');
const { MODULES_BASE, contentServers } = require('./content-servers.js');
const { DefaultConfig, DefaultContentServerOptions } = require('./defaults.js');
const { asOnePlugin } = require('./plugins.js');
const { session } = require('./session.js');

/** How long a script that has ended may still take to call `start()`, as from an async function. */
const START_WAIT_MS = 5000;
/** For each group, the options that are honoured, or that ask for what Hearth does anyway. */
const HONOURED = {
  '': [
    'cacheDir',
    'cacheOnMemory',
    'commonJSInterop',
    'contentServer',
    'entries',
    'externalHost',
    'hotReload',
    'includeDefaultPlugins',
    'log',
    'mode',
    'plugins',
    'rootDir',
    'resolve',
    'sourceMaps',
    'watchOptions',
  ],
  commonJSInterop: ['mode'],
  log: ['info'],
  resolve: ['alias', 'conditionNames', 'extensions', 'mainFields', 'mainFiles', 'modules', 'symlinks'],
  sourceMaps: [],
  watchOptions: ['exclude', 'chokidar'],
};

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {string} file */
async function optionsOf(modules, file) {
  if (session.isCalledByScript) {
    current.trace.observe(file, 'CONTENT');
    return session.options;
  }
  const script = modules.defaultExport(file).then(async (exported) => {
    if (exported?.entries) return exported;
    await new Promise((resolve) => setTimeout(resolve, START_WAIT_MS));
    throw new Fault('the script never calls start()', { fix: "add: require('reboost').start({ entries: […] })" });
  });
  return Promise.race([session.options, script]);
}

/** @param {any} written */
function warnOfUnhonoured(written) {
  for (const [group, known] of Object.entries(HONOURED)) {
    warnOfOthers(group ? written[group] || {} : written, known, (name) => `the option ${group && `${group}.`}${name}`);
  }
  if (written.commonJSInterop?.mode === 0) notHonoured('the option commonJSInterop.mode: 0');
  if (written.includeDefaultPlugins === false) notHonoured('the option includeDefaultPlugins: false');
}

/** @param {any} options with their defaults @param {any} written @param {any} [first] the first content server */
function inViteShape({ rootDir, resolve, entries, log, hotReload }, written, first = {}) {
  const anchored = (/** @type {string} */ target) => (target.startsWith('.') ? path.resolve(rootDir, target) : target);
  const alias = Object.entries(resolve.alias).map(([name, target]) => ({
    find: name.endsWith('$') ? new RegExp(`^${name.slice(0, -1).replace(/\W/g, '\\$&')}$`) : name,
    replacement: anchored(target),
  }));
  const { extensions, mainFields, mainFiles, modules } = resolve;
  return {
    root: rootDir,
    base: MODULES_BASE,
    appType: 'custom',
    publicDir: false,
    envDir: false,
    cacheDir: written.cacheDir,
    logLevel: log === false ? 'silent' : log.info ? 'info' : 'warn',
    entries,
    esbuild: { jsxFactory: 'React.createElement', jsxFragment: 'React.Fragment' },
    css: { modules: { localsConvention: 'camelCase' } },
    resolve: {
      alias,
      extensions,
      mainFields,
      mainFiles,
      modules,
      conditions: resolve.conditionNames,
      preserveSymlinks: !resolve.symlinks,
    },
    server: {
      host: written.externalHost || undefined,
      port: first.port,
      open: first.open ? first.basePath : undefined,
      proxy: first.proxy,
      hmr: hotReload,
      watch: { ...written.watchOptions?.chokidar, ignored: written.watchOptions?.exclude },
    },
  };
}

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {import('../config/evaluate.js').Request} request */
async function adapt(modules, request) {
  const written = await optionsOf(modules, request.file);
  warnOfUnhonoured(written);
  const rootDir = path.resolve(request.folder, written.rootDir ?? '');
  const servers = [written.contentServer ?? []]
    .flat()
    .map((own) => ({ ...DefaultContentServerOptions, ...own, root: path.resolve(rootDir, own.root ?? '') }));
  const options = {
    ...mergeConfig(DefaultConfig, written),
    rootDir,
    resolve: { ...DefaultConfig.resolve, ...written.resolve },
    contentServer: servers,
  };
  if (written.mode) process.env.NODE_ENV = written.mode;
  const plugins = await flattenPlugins(written.plugins);
  for (const plugin of plugins.filter(({ transform }) => transform))
    notHonoured(`the transform hook of the plugin ${nameOf(plugin)}; use transformContent or transformAST`);
  const frameworks = { reboost: { importsUrls: plugins.some((plugin) => plugin.load) } };
  const config = plugins.reduce((base, plugin) => mergeConfig(base, plugin.implied ?? {}), {
    ...inViteShape(options, written, servers[0]),
    frameworks,
  });
  return {
    config,
    plugins: [contentServers(options, plugins), asOnePlugin(options, plugins)],
    written: { options: written, plugins, areCachedAsOne: true },
  };
}

module.exports = { adapt };
