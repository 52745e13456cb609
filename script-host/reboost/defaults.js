// The options that Reboost's plugins can count on finding.

/** Modules have this path on the first content server's port. */
const MODULES_BASE = '/@reboost/';

const DefaultConfig = {
  cacheDir: './.reboost_cache',
  commonJSInterop: { mode: 2, include: /node_modules|\.cjs/, exclude: () => false },
  entries: [],
  hotReload: true,
  includeDefaultPlugins: true,
  log: { info: true, responseTime: false, watchList: false },
  mode: 'development',
  plugins: [],
  resolve: {
    alias: {},
    aliasFields: ['browser'],
    descriptionFiles: ['package.json'],
    enforceExtension: false,
    exportsFields: ['exports'],
    extensions: ['.tsx', '.ts', '.jsx', '.mjs', '.js', '.es6', '.es', '.json'],
    mainFields: ['browser', 'module', 'main'],
    mainFiles: ['index'],
    modules: ['node_modules'],
    symlinks: true,
  },
  sourceMaps: { include: /.*/, exclude: /node_modules/ },
  watchOptions: { include: /.*/, exclude: /node_modules/, chokidar: {} },
};

const DefaultContentServerOptions = {
  basePath: '/',
  etag: true,
  extensions: ['.html'],
  hidden: false,
  index: 'index.html',
  serveIndex: true,
};

module.exports = { MODULES_BASE, DefaultConfig, DefaultContentServerOptions };
