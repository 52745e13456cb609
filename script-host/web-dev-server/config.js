// The adapter for web-dev-server.config.*. Its hooks see every request, so the project is served from here, file by
// file, as a Koa app; Hearth's part is the port, the guards, the resolver, the watcher and the socket.
const path = require('node:path');
const { notHonoured, warnOfOthers } = require('../config/current.js');
const { hasOnlyManifest, readManifest, scriptCalls } = require('../config/manifest.js');
const { Fault } = require('../faults.js');
const { callEach, flattenPlugins } = require('../plugins/hooks.js');
const { asConnect, createApp, withEtag } = require('../server/koa.js');
const { createLogger } = require('../vite/logger.js');
const { Delivery } = require('./delivery.js');
const { webSocketsOver } = require('./web-sockets.js');

const SHORT_FLAGS = {
  c: 'config',
  r: 'rootDir',
  b: 'basePath',
  o: 'open',
  a: 'appIndex',
  w: 'watch',
  p: 'port',
  h: 'hostname',
};
const HONOURED = [
  'rootDir',
  'appIndex',
  'basePath',
  'mimeTypes',
  'middleware',
  'middlewares',
  'nodeResolve',
  'preserveSymlinks',
  'watch',
  'open',
  'http2',
  'sslKey',
  'sslCert',
  'hostname',
  'port',
  'plugins',
  'clearTerminalOnReload',
];

/** @param {any} options @param {any[]} plugins */
function deliveryPlugin(options, plugins) {
  const { info, warn } = createLogger();
  const logger = {
    log: info,
    debug() {},
    warn,
    error: warn,
    group() {},
    groupEnd() {},
    logSyntaxError: (/** @type {Error} */ error) => warn(error.message),
  };
  return {
    name: 'web-dev-server',
    ownDelivery: true,
    async configureServer(/** @type {any} */ server) {
      const app = createApp();
      const delivery = new Delivery(options, plugins, server);
      const webSockets = webSocketsOver(server.ws);
      await callEach(plugins, 'serverStart', (plugin) => plugin, [
        { app, server: server.httpServer, fileWatcher: server.watcher, config: options, logger, webSockets },
      ]);
      server.middlewares.use(
        asConnect(app, [withEtag, delivery.withinBase, ...options.middleware], [delivery.respond]),
      );
    },
    buildEnd: () => callEach(plugins, 'serverStop', (plugin) => plugin, []),
  };
}

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {import('../config/evaluate.js').Request} request */
async function writtenOptions(modules, request) {
  const calls = scriptCalls(readManifest(request.folder), ['wds', 'web-dev-server'], SHORT_FLAGS);
  const hasUsualName = path.basename(request.file).startsWith('web-dev-server.config.');
  const isForThisFile = (/** @type {unknown} */ named) =>
    named ? path.resolve(request.folder, String(named)) === request.file : hasUsualName;
  const call = calls.find(({ flags }) => hasOnlyManifest(request) || isForThisFile(flags.config));
  const { config: named, ...flags } = call?.flags ?? {};
  if (hasOnlyManifest(request) && !named) return flags;
  const exported = await modules.defaultExport(named ? path.resolve(request.folder, String(named)) : request.file);
  if (Object(exported) !== exported)
    throw new Fault('the config exports no object', { fix: 'end it with: export default { … }' });
  // The flag only turns it on, so the config's settings for it stay.
  if (exported.nodeResolve) delete flags.nodeResolve;
  return { ...exported, ...flags };
}

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {import('../config/evaluate.js').Request} request */
async function adapt(modules, request) {
  const written = await writtenOptions(modules, request);
  warnOfOthers(written, HONOURED, (name) => `the option ${name}`);
  const resolving = Object(written.nodeResolve);
  warnOfOthers(
    resolving,
    ['exportConditions', 'extensions', 'mainFields', 'dedupe', 'browser', 'resolveOnly'],
    (name) => `the option nodeResolve.${name}`,
  );
  if (written.http2 && !written.sslKey) notHonoured('the option http2 without sslKey and sslCert');
  const rootDir = path.resolve(request.folder, written.rootDir ?? '');
  const appIndex =
    written.appIndex &&
    `/${path.relative(rootDir, path.resolve(request.folder, written.appIndex)).replace(/^(\.\.[/\\])+/, '')}`;
  const plugins = await flattenPlugins(written.plugins);
  const options = {
    mimeTypes: {},
    // The HMR plugin decides by itself when a page reloads.
    watch: !plugins.some(({ name }) => name === 'hmr'),
    ...written,
    middleware: written.middleware ?? written.middlewares ?? [],
    rootDir,
    appIndex,
    plugins,
    basePath: (written.basePath ?? '').replace(/\/$/, ''),
  };
  const config = {
    root: rootDir,
    appType: 'custom',
    publicDir: false,
    envDir: false,
    resolve: {
      preserveSymlinks: written.preserveSymlinks,
      conditions: ['module', 'browser', ...(resolving.exportConditions ?? ['development'])],
      mainFields: resolving.mainFields,
      extensions: resolving.extensions,
      dedupe: resolving.dedupe,
    },
    server: {
      host: written.hostname,
      port: written.port,
      open: written.open === true ? `${options.basePath}/` : written.open,
      https: written.http2 && written.sslKey ? { key: written.sslKey, cert: written.sslCert } : undefined,
    },
  };
  return { config, plugins: [deliveryPlugin(options, plugins)], written: { options: written, plugins } };
}

module.exports = { adapt };
