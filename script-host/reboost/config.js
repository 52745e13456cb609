// The adapter for reboost.js and reboost.config.js.
const path = require('node:path');
const { current, notHonoured, warnOfOthers } = require('../config/current.js');
const { Fault } = require('../faults.js');
const { statsOf } = require('../modules/files.js');
const { flattenPlugins } = require('../plugins/hooks.js');
const { platform } = require('../platform.js');
const { mergeConfig } = require('../vite/merge.js');
const { preBundlingHooks } = require('../vite/pre-bundling.js');
const { forBuild } = require('./build.js');
const { contentServers } = require('./content-servers.js');
const { MODULES_BASE, DefaultConfig, DefaultContentServerOptions } = require('./defaults.js');
const { fileOptionPlugins } = require('./file-options.js');
const { asOnePlugin } = require('./plugins.js');
const { resolveOptions } = require('./resolve.js');
const { session } = require('./session.js');

/** How long a script that has ended may still take to call `start()`, as from an async function. */
const START_WAIT_MS = 5000;
/** A matcher in one of these takes its default's place, and is not merged with it. */
const FILE_OPTIONS = ['commonJSInterop', 'sourceMaps', 'watchOptions'];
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
    'debugMode',
  ],
  commonJSInterop: ['mode', 'include', 'exclude'],
  log: ['info', 'responseTime', 'watchList'],
  sourceMaps: ['include', 'exclude'],
  watchOptions: ['include', 'exclude', 'chokidar'],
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
  if (written.log?.responseTime && platform.name !== 'node') notHonoured('the option log.responseTime without Node');
}

/** @param {any} options with their defaults @param {any} written @param {any} [first] the first content server */
function inViteShape({ rootDir, entries, log, hotReload }, written, first = {}) {
  return {
    // A script with no entries may name a root that it has yet to make.
    root: entries.length > 0 || statsOf(rootDir) ? rootDir : undefined,
    base: MODULES_BASE,
    appType: 'custom',
    publicDir: false,
    envDir: false,
    cacheDir: written.cacheDir,
    logLevel: log === false ? 'silent' : log.info ? 'info' : 'warn',
    debug: written.debugMode,
    entries,
    esbuild: { jsxFactory: 'React.createElement', jsxFragment: 'React.Fragment' },
    css: { modules: { localsConvention: 'camelCase' } },
    server: {
      host: written.externalHost || undefined,
      port: first.port,
      open: first.open ? first.basePath : undefined,
      proxy: first.proxy,
      hmr: hotReload,
      watch: written.watchOptions?.chokidar,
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
    ...Object.fromEntries(
      FILE_OPTIONS.map((name) => [name, { ...Reflect.get(DefaultConfig, name), ...written[name] }]),
    ),
  };
  const isBuilt = request.building || request.previewing;
  session.rootDir = rootDir;
  if (isBuilt) options.mode = request.mode;
  else if (written.mode) process.env.NODE_ENV = written.mode;
  const plugins = await flattenPlugins(written.plugins);
  const resolving = resolveOptions(options);
  const ofFiles = fileOptionPlugins(options, written, Boolean(isBuilt));
  const forPackages = { rolldownOptions: { plugins: [...resolving.plugins, ...ofFiles.forPackages] } };
  const frameworks = { reboost: { importsUrls: plugins.some((plugin) => plugin.load) } };
  const config = plugins.reduce((base, plugin) => mergeConfig(base, plugin.implied ?? {}), {
    ...inViteShape(options, written, servers[0]),
    resolve: resolving.resolve,
    optimizeDeps: await preBundlingHooks(forPackages, request.building),
    frameworks,
  });
  const built = isBuilt ? forBuild(options, plugins, request) : undefined;
  const running = built?.running ?? plugins;
  return {
    config: built ? { ...mergeConfig(config, built.implied), ...built.config } : config,
    plugins: [
      built?.plugin ?? contentServers(options, running),
      asOnePlugin(options, running),
      ...resolving.plugins,
      ...ofFiles.plugins,
    ],
    written: { options: written, plugins: [...plugins], areCachedAsOne: true },
  };
}

module.exports = { adapt };
