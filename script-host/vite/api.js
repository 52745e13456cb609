// What `import … from 'vite'` and `'hearth'` give, whether or not Vite is installed.
const fs = require('node:fs');
const path = require('node:path');
const { askAndWait } = require('../channel.js');
const { current } = require('../config/current.js');
const { ancestors } = require('../modules/resolve.js');
const { observer, unobserved } = require('../observe/observer.js');
const { createFilter, normalizePath } = require('./filter.js');
const { createServer, lent, lentNow } = require('./installed.js');
const { createLogger } = require('./logger.js');
const { mergeAlias, mergeConfig } = require('./merge.js');
const { formatPostcssSourceMap, isCSSRequest, preprocessCSS } = require('./styles.js');
const { transformWithEsbuild, transformWithOxc } = require('./transform.js');

/** The last Vite whose plugin API is that of Rollup and esbuild, as Hearth's is. */
const version = '7.0.0';
const rollupVersion = '4.40.0';
const rolldownVersion = undefined;
const esbuildVersion = '0.28.2';
const defaultClientConditions = ['module', 'browser', 'development|production'];
const defaultClientMainFields = ['browser', 'module', 'jsnext:main', 'jsnext'];
const defaultServerConditions = ['module', 'node', 'development|production'];
const defaultServerMainFields = ['module', 'jsnext:main', 'jsnext'];
const defaultExternalConditions = ['node', 'module-sync'];
const defaultAllowedOrigins = /^https?:\/\/(?:(?:[^:]+\.)?localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$/;
/** Vitest's, which only its own part of a config uses. */
const defaultInclude = ['**/*.{test,spec}.?(c|m)[jt]s?(x)'];
const defaultExclude = ['**/node_modules/**', '**/.git/**'];
const defaultBrowserPort = 63315;
const configDefaults = {
  include: defaultInclude,
  exclude: defaultExclude,
  forceRerunTriggers: [],
  reporters: [],
  watchExclude: [],
  css: { include: [] },
  fakeTimers: { toFake: [] },
  typecheck: { include: [], exclude: [] },
  coverage: { exclude: [], extension: [], reporter: [] },
};
const coverageConfigDefaults = configDefaults.coverage;

/** @template T @param {T} config */
function defineConfig(config) {
  return config;
}

const defineProject = defineConfig;
const defineWorkspace = defineConfig;

/** @param {string} mode @param {string | false} folder @param {string | string[]} [prefixes] */
function loadEnv(mode, folder, prefixes = 'VITE_') {
  const wanted = [prefixes].flat();
  const files = folder === false ? {} : askAndWait('envFiles', { mode, folder: path.resolve(folder) });
  const all = Object.entries(unobserved(() => ({ ...files, ...process.env })));
  const env = Object.fromEntries(all.filter(([name]) => wanted.some((prefix) => name.startsWith(prefix))));
  // The empty prefix gives the whole environment, of which a config takes a name or two.
  if (wanted.includes('')) return current.trace.watchVariables(env);
  for (const prefix of wanted) current.trace.variables.add(`${prefix}*`);
  for (const value of Object.values(env)) observer.values.add(String(value));
  return env;
}

/** @param {string} start */
function searchForWorkspaceRoot(start) {
  const traced = current.trace.fileSystem(fs);
  const has = (/** @type {string} */ folder, /** @type {string} */ name) => traced.existsSync(path.join(folder, name));
  const isWorkspace = (/** @type {string} */ folder) =>
    has(folder, 'pnpm-workspace.yaml') ||
    has(folder, 'lerna.json') ||
    (has(folder, 'package.json') &&
      /"workspaces"\s*:/.test(traced.readFileSync(path.join(folder, 'package.json'), 'utf8')));
  const folders = ancestors(path.resolve(start));
  return folders.find(isWorkspace) ?? folders.find((folder) => has(folder, 'package.json')) ?? start;
}

/** @param {string} code */
function parseAst(code) {
  return require('acorn').parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
}

/** @param {string} code */
async function parseAstAsync(code) {
  return parseAst(code);
}

/** @param {any} config @param {object} options */
function createIdResolver(config, options) {
  const resolve = config.createResolver(options);
  return (/** @type {unknown} */ _environment, /** @type {unknown[]} */ ...question) => resolve(...question);
}

/** @param {string} name @param {Function} applyToEnvironment */
function perEnvironmentPlugin(name, applyToEnvironment) {
  return { name, applyToEnvironment };
}

/** There is one environment, so there is one state. @param {Function} initial */
function perEnvironmentState(initial) {
  /** @type {unknown} */
  let state;
  return (/** @type {any} */ context) => {
    state ??= initial(context.environment);
    return state;
  };
}

/** @param {any} plugin @param {Record<string, object>} filters */
function withFilter(plugin, filters) {
  for (const one of [plugin].flat(Infinity)) {
    for (const [hook, filter] of Object.entries(filters)) {
      if (one[hook]) one[hook] = { ...(one[hook].handler ? one[hook] : { handler: one[hook] }), filter };
    }
  }
  return plugin;
}

/** @param {any} _request @param {any} response @param {string | Buffer} content @param {string} type @param {any} [options] */
function send(_request, response, content, type, options) {
  const contentType = require('mime-types').contentType(type) || type;
  response
    .writeHead(200, { 'content-type': contentType, 'cache-control': 'no-cache', ...options?.headers })
    .end(content);
}

/** Vite 5 had this for builds; esbuild splits shared code by itself. */
function splitVendorChunkPlugin() {
  return { name: 'vite:split-vendor-chunk' };
}

/** @param {{ envPrefix?: string | string[] }} config */
function resolveEnvPrefix({ envPrefix = 'VITE_' }) {
  return [envPrefix].flat();
}

/** @param {any[]} [plugins] */
function sortUserPlugins(plugins = []) {
  const ranked = (/** @type {string} */ rank) => plugins.flat().filter(({ enforce }) => (enforce || 'normal') === rank);
  return [ranked('pre'), ranked('normal'), ranked('post')];
}

/** @param {unknown} _config @param {string} file */
function isFileLoadingAllowed(_config, file) {
  return require('../server/gateway.js').gateway.askAndWait('mayServe', { file, reached: false }).allowed === true;
}

/** Vite 5 had the URL first. @param {any} first @param {any} second */
function isFileServingAllowed(first, second) {
  const url = typeof first === 'string' ? first : second;
  return isFileLoadingAllowed(undefined, url.replace(/^\/@fs(?=\/)|[?#].*/gs, ''));
}

// These make a second Vite for a plugin's own purposes, such as a service worker. Hearth still serves and builds the app.
const build = lent('build');
const createBuilder = lent('createBuilder');
const fetchModule = lent('fetchModule');
const loadConfigFromFile = lent('loadConfigFromFile');
const minify = lent('minify');
const moduleRunnerTransform = lent('moduleRunnerTransform');
const optimizeDeps = lent('optimizeDeps');
const parse = lent('parse');
const preview = lent('preview');
const resolveConfig = lent('resolveConfig');
const runnerImport = lent('runnerImport');
const BuildEnvironment = lentNow('BuildEnvironment');
const DevEnvironment = lentNow('DevEnvironment');
const Visitor = lentNow('Visitor');
const createFetchableDevEnvironment = lentNow('createFetchableDevEnvironment');
const createRunnableDevEnvironment = lentNow('createRunnableDevEnvironment');
const createServerHotChannel = lentNow('createServerHotChannel');
const createServerModuleRunner = lentNow('createServerModuleRunner');
const createServerModuleRunnerTransport = lentNow('createServerModuleRunnerTransport');
const esmExternalRequirePlugin = lentNow('esmExternalRequirePlugin');
const minifySync = lentNow('minifySync');
const parseSync = lentNow('parseSync');
const buildErrorMessage = (/** @type {Error} */ error) => error.message;
/** Only an environment of that second Vite can be either. */
const isRunnableDevEnvironment = (/** @type {object} */ environment) => 'runner' in Object(environment);
const isFetchableDevEnvironment = (/** @type {object} */ environment) => 'dispatchFetch' in Object(environment);

// Node finds a CommonJS module's names by reading this literal, so each must be a plain name.
module.exports = {
  version,
  rollupVersion,
  rolldownVersion,
  esbuildVersion,
  defaultAllowedOrigins,
  defaultClientConditions,
  defaultClientMainFields,
  defaultExternalConditions,
  defaultServerConditions,
  defaultServerMainFields,
  configDefaults,
  coverageConfigDefaults,
  defaultInclude,
  defaultExclude,
  defaultBrowserPort,
  defineConfig,
  defineProject,
  defineWorkspace,
  mergeConfig,
  mergeAlias,
  loadEnv,
  createFilter,
  normalizePath,
  isCSSRequest,
  createLogger,
  searchForWorkspaceRoot,
  transformWithEsbuild,
  transformWithOxc,
  parseAst,
  parseAstAsync,
  createIdResolver,
  perEnvironmentPlugin,
  perEnvironmentState,
  withFilter,
  send,
  splitVendorChunkPlugin,
  buildErrorMessage,
  isRunnableDevEnvironment,
  isFetchableDevEnvironment,
  isFileLoadingAllowed,
  isFileServingAllowed,
  formatPostcssSourceMap,
  preprocessCSS,
  resolveEnvPrefix,
  sortUserPlugins,
  build,
  createBuilder,
  createServer,
  fetchModule,
  loadConfigFromFile,
  minify,
  moduleRunnerTransform,
  optimizeDeps,
  parse,
  preview,
  resolveConfig,
  runnerImport,
  BuildEnvironment,
  DevEnvironment,
  Visitor,
  createFetchableDevEnvironment,
  createRunnableDevEnvironment,
  createServerHotChannel,
  createServerModuleRunner,
  createServerModuleRunnerTransport,
  esmExternalRequirePlugin,
  minifySync,
  parseSync,
};
