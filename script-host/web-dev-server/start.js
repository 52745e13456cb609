// The `serverStart` hook, with what it is given in development and in a build alike.
const { log } = require('../channel.js');
const { callEach } = require('../plugins/hooks.js');
const { createLogger } = require('../vite/logger.js');
const { RollupModules } = require('./rollup-modules.js');

function loggerForPlugins() {
  const { info, warn } = createLogger();
  const joined =
    (/** @type {(text: string) => void} */ print) =>
    (/** @type {unknown[]} */ ...parts) =>
      print(parts.join(' '));
  return {
    log: joined(info),
    debug: joined((text) => log('debug', text)),
    warn: joined(warn),
    error: joined(warn),
    group() {},
    groupEnd() {},
    logSyntaxError: (/** @type {Error} */ error) => warn(error.message),
  };
}

/**
 * @param {import('./pipeline.js').Pipeline} pipeline
 * @param {{ fileWatcher: any, server?: object, webSockets?: object }} serving
 */
async function startPlugins(pipeline, serving) {
  const { app, options } = pipeline;
  const rollupModules = new RollupModules(pipeline);
  serving.fileWatcher.on('all', () => rollupModules.forget());
  const given = { app, config: options, logger: loggerForPlugins(), rollupModules, ...serving };
  await callEach(options.plugins, 'serverStart', (plugin) => plugin, [given]);
}

module.exports = { startPlugins };
