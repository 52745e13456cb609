// The options that Reboost's plugins can count on finding.

const DefaultConfig = {
  cacheDir: './.reboost_cache',
  entries: [],
  hotReload: true,
  includeDefaultPlugins: true,
  log: { info: true, responseTime: false, watchList: false },
  mode: 'development',
  plugins: [],
  resolve: {
    alias: {},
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

module.exports = { DefaultConfig, DefaultContentServerOptions };
