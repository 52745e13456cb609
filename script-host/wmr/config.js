// The adapter for wmr.config.*.
const path = require('node:path');
const { log } = require('../channel.js');
const { current, notHonoured, warnOfOthers } = require('../config/current.js');
const { hasOnlyManifest, readManifest, scriptCalls } = require('../config/manifest.js');
const { minimalContext } = require('../plugins/context.js');
const { callHook, flattenPlugins, inHookOrder, sortPlugins } = require('../plugins/hooks.js');
const { mergeConfig } = require('../vite/merge.js');
const { forBuild } = require('./build.js');
const { envParts, readEnv } = require('./env.js');
const { allPlugins } = require('./plugins.js');

const EXTENSIONS = ['.ts', '.tsx', '.js', '.cjs', '.mjs', '.mts', '.jsx', '.json'];
const HONOURED = [
  'mode',
  'prod',
  'cwd',
  'root',
  'public',
  'out',
  'publicPath',
  'host',
  'port',
  'alias',
  'aliases',
  'env',
  'plugins',
  'middleware',
  'sourcemap',
  'minify',
  'features',
  'debug',
  'http2',
  'output',
  'customRoutes',
];

/** @param {import('../config/evaluate.js').Request} request */
function defaults(request) {
  const { folder, building } = request;
  const has = (/** @type {string} */ name) => current.trace.fileSystem().existsSync(path.join(folder, name));
  return {
    mode: building ? 'build' : 'start',
    prod: building,
    cwd: folder,
    root: has('public') ? path.join(folder, 'public') : folder,
    out: path.join(folder, 'dist'),
    publicPath: '/',
    alias: {},
    env: readEnv(request),
    features: { preact: true },
    plugins: [],
    middleware: [],
    output: [],
    customRoutes: [],
  };
}

/** `name/*` stands for a folder, from the project's own; any other name for a package. @param {any} options */
function aliases({ alias, aliases: older, cwd, root }) {
  const written = Object.entries({ '~/*': root, 'src/*': 'src', ...older, ...alias }).reverse();
  const list = written.map(([name, target]) => {
    const isPath = name.endsWith('/*') || String(target).startsWith('.');
    const replacement = isPath ? path.resolve(cwd, String(target).replace(/\/\*$/, '')) : target;
    return { find: name.replace(/\/\*$/, ''), replacement };
  });
  return [
    ...list,
    { find: 'react', replacement: 'preact/compat' },
    { find: 'react-dom', replacement: 'preact/compat' },
  ];
}

/** Good enough to tell an option from its default, all of which are flat. @param {unknown} value */
function asText(value) {
  return Object(value) === value ? Object.keys(Object(value)).join() : String(value);
}

/** The flags of the script that does what Hearth is asked to. @param {any} manifest @param {boolean} building */
function scriptFlags(manifest, building) {
  const calls = scriptCalls(manifest, ['wmr'], { p: 'port', o: 'out' });
  const call = calls.find(({ subcommand = 'start' }) => subcommand === (building ? 'build' : 'start'));
  const { prerender, ...flags } = call?.flags ?? {};
  if (prerender) notHonoured('--prerender, so pages render in the browser. For prerendered ones, keep `wmr build`');
  return flags;
}

/** A plugin need have no name, and no option is a function. @param {any} given */
function isPlugin(given) {
  return Array.isArray(given) || given?.name || Object.values(given ?? {}).some((value) => typeof value === 'function');
}

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {import('../config/evaluate.js').Request} request */
async function adapt(modules, request) {
  const manifest = readManifest(request.folder);
  /** @type {any} */
  let options = defaults(request);
  const envAsRead = { ...options.env };
  // A config may edit the options in place, so only a comparison shows which it has set.
  const usual = Object.fromEntries(Object.entries(options).map(([name, value]) => [name, asText(value)]));
  Object.assign(options, scriptFlags(manifest, request.building), { alias: { ...manifest.alias } });
  const { default: exported, ...byMode } = hasOnlyManifest(request)
    ? /** @type {any} */ ({})
    : await modules.import(request.file, request.file);
  for (const part of [exported, byMode[options.mode]]) {
    const given = await (typeof part === 'function' ? part(options) : part);
    options = mergeConfig(options, isPlugin(given) ? { plugins: [given] } : (given ?? {}));
  }
  const plugins = sortPlugins(await flattenPlugins(options.plugins));
  options.plugins = plugins;
  for (const hook of ['config', 'configResolved']) {
    for (const plugin of inHookOrder(plugins, hook))
      options = mergeConfig(options, (await callHook(plugin, hook, minimalContext(plugin), [options])) ?? {});
    options.root = path.resolve(options.cwd, options.public ?? options.root);
  }
  options.middleware = options.middleware.filter(Boolean);
  warnOfOthers(options, HONOURED, (name) => `the option ${name}`);
  const env = envParts(options.env, envAsRead, request.building);
  const changed = Object.fromEntries(Object.entries(options).filter(([name, value]) => asText(value) !== usual[name]));
  // The variables are left out, as they may be secrets.
  log('debug', `WMR's options: ${require('node:util').inspect({ ...changed, env: undefined })}`);
  const built = forBuild(options, request.building);
  const config = {
    root: options.root,
    base: options.publicPath,
    publicDir: false,
    envDir: false,
    debug: options.debug,
    appIndex: current.trace.fileSystem().existsSync(path.join(options.root, '200.html')) ? '200.html' : undefined,
    define: env.define,
    esbuild: { jsx: 'automatic', jsxImportSource: 'preact' },
    frameworks: { wmr: {}, ...(options.features?.preact && { preact: {} }) },
    resolve: { alias: aliases(options), extensions: EXTENSIONS },
    server: { host: options.host, port: options.port, https: options.http2 ? true : undefined, fs: { deny: ['.*'] } },
    build: built.build,
  };
  return {
    config,
    plugins: [...allPlugins(plugins, options.middleware, env.plugin), ...built.plugins],
    written: { options: changed, plugins },
  };
}

module.exports = { adapt };
