// The `setup` and `stop` hooks.
const { log } = require('../channel.js');
const { callHook, inHookOrder } = require('../plugins/hooks.js');
const { resolveFunction } = require('./resolve.js');
const { routerOf } = require('./router.js');

/** The lists of plugins that have been stopped, as both a script and the server may ask for that. */
const stopped = new WeakSet();

/** @param {any} options Reboost's @param {any[]} plugins @param {any} proxyServer @param {any[]} apps the content servers' */
async function setUp(options, plugins, proxyServer, apps) {
  const isLogEnabled = (/** @type {string} */ kind) => Boolean(options.log[kind]);
  const instance = {
    config: options,
    plugins,
    exports: {},
    isLogEnabled,
    log: (/** @type {string} */ kind, /** @type {unknown[]} */ ...parts) =>
      isLogEnabled(kind) && log('info', parts.join(' ')),
    onStop: (/** @type {string} */ name, /** @type {Function} */ stop) => plugins.push({ name, stop }),
  };
  const given = {
    config: options,
    proxyServer,
    contentServers: apps,
    contentServer: apps[0],
    resolve: resolveFunction(options),
    chalk: require('./chalk.js').chalk,
    instance,
  };
  // The hook's earliest form took these, and was at first named `start`.
  const early = [options, proxyServer, routerOf(proxyServer)];
  for (const plugin of plugins) {
    if (plugin.setup) await callHook(plugin, 'setup', plugin, plugin.setup.length > 1 ? early : [given]);
    else if (plugin.start) await callHook(plugin, 'start', plugin, early);
  }
}

/** @param {any[]} plugins */
async function stopAll(plugins) {
  if (stopped.has(plugins)) return;
  stopped.add(plugins);
  for (const plugin of inHookOrder(plugins, 'stop')) await callHook(plugin, 'stop', plugin, []);
}

module.exports = { setUp, stopAll };
