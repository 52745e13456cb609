// The adapter for wmr.config.*.
const path = require('node:path');
const { current, warnOfOthers } = require('../config/current.js');
const { minimalContext } = require('../plugins/context.js');
const { callHook, flattenPlugins, inHookOrder, sortPlugins } = require('../plugins/hooks.js');
const { loadEnv } = require('../vite/api.js');
const { mergeConfig } = require('../vite/merge.js');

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
];

/** @param {import('../config/evaluate.js').Request} request */
function defaults({ folder, building, mode }) {
  const has = (/** @type {string} */ name) => current.trace.fileSystem().existsSync(path.join(folder, name));
  return {
    mode: building ? 'build' : 'start',
    prod: building,
    cwd: folder,
    root: has('public') ? path.join(folder, 'public') : folder,
    out: path.join(folder, 'dist'),
    publicPath: '/',
    alias: {},
    env: loadEnv(mode, folder, 'WMR_'),
    features: { preact: true },
    plugins: [],
    middleware: [],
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
    { find: /^url:(.*)/, replacement: '$1?url' },
    ...list,
    { find: 'react', replacement: 'preact/compat' },
    { find: 'react-dom', replacement: 'preact/compat' },
  ];
}

/** Good enough to tell an option from its default, all of which are flat. @param {unknown} value */
function asText(value) {
  return Object(value) === value ? Object.keys(Object(value)).join() : String(value);
}

/** WMR's normal plugins run before its own steps, as Vite's `pre` ones do. @param {any} plugin */
function inViteShape(plugin) {
  return {
    ...plugin,
    enforce: plugin.enforce === 'post' ? 'post' : 'pre',
    config: undefined,
    configResolved: undefined,
  };
}

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {import('../config/evaluate.js').Request} request */
async function adapt(modules, request) {
  /** @type {any} */
  let options = defaults(request);
  // A config may edit the options in place, so only a comparison shows which it has set.
  const usual = Object.fromEntries(Object.entries(options).map(([name, value]) => [name, asText(value)]));
  const { default: exported, ...byMode } = await modules.import(request.file, request.file);
  for (const part of [exported, byMode[options.mode]]) {
    const given = await (typeof part === 'function' ? part(options) : part);
    options = mergeConfig(options, Array.isArray(given) || given?.name ? { plugins: [given] } : (given ?? {}));
  }
  const plugins = sortPlugins(await flattenPlugins(options.plugins));
  for (const plugin of inHookOrder(plugins, 'config')) {
    options = mergeConfig(options, (await callHook(plugin, 'config', minimalContext(plugin), [options])) ?? {});
  }
  options.root = path.resolve(options.cwd, options.public ?? options.root);
  for (const plugin of inHookOrder(plugins, 'configResolved'))
    await callHook(plugin, 'configResolved', minimalContext(plugin), [options]);
  warnOfOthers(options, HONOURED, (name) => `the option ${name}`);
  const env = Object.entries(options.env).flatMap(([name, value]) =>
    ['process.env', 'import.meta.env'].map((owner) => [`${owner}.${name}`, JSON.stringify(value)]),
  );
  const changed = Object.fromEntries(Object.entries(options).filter(([name, value]) => asText(value) !== usual[name]));
  const config = {
    root: options.root,
    base: options.publicPath,
    publicDir: false,
    envDir: false,
    define: Object.fromEntries(env),
    esbuild: { jsx: 'automatic', jsxImportSource: 'preact' },
    resolve: { alias: aliases(options) },
    server: { host: options.host, port: options.port },
    build: { outDir: path.resolve(options.cwd, options.out), sourcemap: options.sourcemap, minify: options.minify },
  };
  const configureServer = (/** @type {any} */ server) => {
    for (const middleware of options.middleware) server.middlewares.use(middleware);
  };
  const own = options.middleware.length > 0 ? [{ name: 'wmr:middleware', configureServer }] : [];
  return { config, plugins: [...plugins.map(inViteShape), ...own], written: { options: changed, plugins } };
}

module.exports = { adapt };
