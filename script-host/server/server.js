// The server object that `configureServer` gets.
const { ask, log } = require('../channel.js');
const { profileFor } = require('../grades/grades.js');
const { inherit } = require('../grades/origins.js');
const { ObservedEmitter } = require('../observe/emitter.js');
const { container } = require('../plugins/container.js');
const { PluginContext } = require('../plugins/context.js');
const { callHook, inHookOrder } = require('../plugins/hooks.js');
const { resolveId } = require('../plugins/resolve.js');
const { gateway } = require('./gateway.js');
const { middlewares, routes, startLaterStack } = require('./middlewares.js');
const { moduleGraph } = require('./module-graph.js');
const { socket } = require('./socket.js');
const { watcher } = require('./watcher.js');

/** @type {{ address: string, family: string, port: number } | null} */
let address = null;
/** The gateway has the real one. This has its address and its two events. */
const httpServer = Object.assign(new ObservedEmitter().setMaxListeners(0), {
  listening: false,
  address: () => address,
});

/** @type {(() => Promise<unknown>)[]} */
const postponed = [];

/** @param {string} url */
async function transformRequest(url) {
  const id = url.replace(/^\/@id\//, '').replace(/^__x00__/, '\0');
  const resolved = id.includes('\0') ? { id } : await resolveId(id, undefined, {});
  if (!resolved) throw new Error(`cannot find ${url}`);
  return { ...(await ask('compile', { id: resolved.id })), map: null };
}

/** A plugin may swallow the error, so the terminal hears of it too. @param {string} name */
function lacking(name) {
  const reason = name.startsWith('ssr') ? ', as it has no server-side rendering' : '';
  return () => {
    const message = `Hearth does not honour a plugin's call of server.${name}${reason}`;
    log('once', message);
    throw new Error(message);
  };
}

/** @type {any} */
const server = {
  middlewares,
  httpServer,
  watcher,
  moduleGraph,
  ws: socket,
  hot: socket,
  resolvedUrls: null,
  transformRequest,
  warmupRequest: (/** @type {string} */ url) =>
    transformRequest(url).then(
      () => {},
      () => {},
    ),
  transformIndexHtml: async (/** @type {string} */ path, /** @type {string} */ html) =>
    (await gateway.ask('page', { path, html })).html,
  reloadModule: (/** @type {{ id: string }} */ { id }) => gateway.ask('update', { id }),
  restart: async () => gateway.tell('restart'),
  waitForRequestsIdle: async () => {},
  printUrls() {},
  bindCLIShortcuts() {},
  ssrFixStacktrace() {},
  pluginContainer: {
    resolveId: (/** @type {string} */ source, /** @type {string} */ importer) => resolveId(source, importer, {}),
    load: lacking('pluginContainer.load'),
    transform: lacking('pluginContainer.transform'),
  },
  ssrLoadModule: lacking('ssrLoadModule'),
  ssrTransform: lacking('ssrTransform'),
  listen: lacking('listen'),
  close: lacking('close'),
  openBrowser: lacking('openBrowser'),
};

/** @param {{ clientPath: string }} decided */
async function configure({ clientPath }) {
  const { config, environment } = container;
  Object.assign(environment, {
    moduleGraph,
    hot: socket,
    transformRequest,
    reloadModule: server.reloadModule,
    pluginContainer: server.pluginContainer,
  });
  Object.assign(server, { config, clientPath, environments: { client: environment } });
  const emitted = require('../plugins/emitted.js');
  middlewares.use(config.base.slice(0, -1) + emitted.ROUTE, emitted.serve);
  await mountMiddleware('configureServer');
}

/** A preview has no modules and no socket, so plugins can only add middleware. */
async function configurePreview() {
  server.config = container.config;
  await mountMiddleware('configurePreviewServer');
  return routes();
}

/** What a hook adds comes before the built-in routes, and what the function that it returns adds comes after them.
 * @param {string} hook */
async function mountMiddleware(hook) {
  const later = [];
  for (const plugin of inHookOrder(container.plugins, hook)) {
    const call = () => callHook(plugin, hook, new PluginContext(plugin), [server]);
    if (profileFor(plugin)?.later?.includes(hook)) {
      postponed.push(call);
      continue;
    }
    later.push({ name: plugin.name, [hook]: await call() });
    inherit(later.slice(-1), plugin);
  }
  startLaterStack();
  for (const plugin of later.filter((returned) => typeof returned[hook] === 'function')) {
    await callHook(plugin, hook, undefined, []);
  }
}

/** Calls the hooks that the page did not need, now that it has run. */
async function afterPage() {
  for (const call of postponed.splice(0)) await call();
}

/** What the gateway must bring to the plugins, once they have all started. */
function needs() {
  const hooks = ['handleHotUpdate', 'hotUpdate', 'watchChange'];
  const seesAllFiles =
    watcher.eventNames().length > 0 || container.plugins.some((plugin) => hooks.some((hook) => plugin[hook]));
  const namesItsFiles = container.plugins.some((plugin) => plugin.ownDelivery || plugin.watchesOwnFiles);
  if (seesAllFiles && !namesItsFiles) watcher.add(container.config.root);
  const features = { HOT_UPDATES: seesAllFiles, OWN_DELIVERY: container.plugins.some((plugin) => plugin.ownDelivery) };
  return { ...routes(), features: Object.keys(features).filter((name) => Reflect.get(features, name)) };
}

/** @param {{ origin: string }} listener */
function listening({ origin }) {
  if (address) return;
  const { host } = container.config.server;
  address = { address: host, family: host.includes(':') ? 'IPv6' : 'IPv4', port: Number(origin.split(':').pop()) };
  server.resolvedUrls = { local: [origin + container.config.base], network: [] };
  httpServer.listening = true;
  httpServer.emit('listening');
  // Plugins wrap it to print the addresses of their own pages.
  server.printUrls();
}

function closing() {
  httpServer.emit('close');
}

module.exports = { server, configure, configurePreview, afterPage, needs, listening, closing };
