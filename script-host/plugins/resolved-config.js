// The config as `configResolved` gets it: Vite's defaults under the user's options, under what the server decided.
const path = require('node:path');
const { current } = require('../config/current.js');
const api = require('../vite/api.js');
const { withInternalPlugins } = require('../vite/internal-plugins.js');
const { aliasList } = require('../vite/merge.js');
const { inHookOrder } = require('./hooks.js');

const BUILD_DEFAULTS = {
  outDir: 'dist',
  assetsDir: 'assets',
  assetsInlineLimit: 4096,
  target: 'esnext',
  minify: 'esbuild',
  cssCodeSplit: true,
  sourcemap: false,
  ssr: false,
  lib: false,
  watch: null,
  copyPublicDir: true,
  emptyOutDir: null,
  manifest: false,
  write: true,
  modulePreload: { polyfill: true },
  commonjsOptions: { include: [/node_modules/], extensions: ['.js', '.cjs'] },
  dynamicImportVarsOptions: { exclude: [/node_modules/] },
};
const RESOLVE_DEFAULTS = {
  conditions: api.defaultClientConditions,
  mainFields: api.defaultClientMainFields,
  extensions: ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json'],
  dedupe: [],
  preserveSymlinks: false,
};

/** @param {any} decided see the Java class PluginHost */
function resolvedConfig(decided) {
  const { config, plugins, request, trace } = current;
  const { root, mode, base, publicDir } = decided;
  const isProduction = decided.nodeEnv === 'production';
  const assets = config.assetsInclude ? api.createFilter(config.assetsInclude) : () => false;
  const rollupOptions = config.build?.rolldownOptions ?? config.build?.rollupOptions ?? {};
  /** @type {any} */
  const resolved = {
    appType: 'spa',
    esbuild: {},
    experimental: {},
    ...config,
    root,
    mode,
    base,
    publicDir,
    plugins: withInternalPlugins(plugins, request.building),
    isProduction,
    isWorker: false,
    command: request.building ? 'build' : 'serve',
    configFile: api.normalizePath(request.file),
    configFileDependencies: [...trace.files]
      .filter(([file, interest]) => interest === 'CONTENT' && !/node_modules|package\.json/.test(file))
      .map(([file]) => file),
    inlineConfig: {},
    cacheDir: path.resolve(root, config.cacheDir ?? 'node_modules/.vite'),
    envDir: path.resolve(root, config.envDir || ''),
    env: { ...decided.env, BASE_URL: base, MODE: mode, DEV: !isProduction, PROD: isProduction },
    logger: config.customLogger ?? api.createLogger(config.logLevel),
    resolve: { ...RESOLVE_DEFAULTS, ...config.resolve, alias: aliasList(config.resolve?.alias) },
    css: { transformer: 'postcss', devSourcemap: false, ...config.css },
    server: {
      fs: { strict: true, allow: [root], deny: [] },
      headers: {},
      ...config.server,
      host: decided.host,
      port: decided.port,
    },
    preview: { https: config.server?.https, ...config.preview },
    define: { ...config.define },
    build: { ...BUILD_DEFAULTS, ...config.build, rollupOptions, rolldownOptions: rollupOptions },
    optimizeDeps: { include: [], exclude: [], esbuildOptions: {}, ...config.optimizeDeps },
    ssr: { target: 'node', ...config.ssr },
    worker: { format: 'es', ...config.worker },
    assetsInclude: assets,
    getSortedPlugins: (/** @type {string} */ hook) => inHookOrder(resolved.plugins, hook),
    getSortedPluginHooks: (/** @type {string} */ hook) =>
      inHookOrder(resolved.plugins, hook).map((plugin) => plugin[hook].handler ?? plugin[hook]),
    createResolver: (/** @type {object} */ options) => require('./resolve.js').createResolver(options),
  };
  return Object.assign(resolved, { consumer: 'client', environments: { client: resolved } });
}

module.exports = { resolvedConfig };
