// The adapter for vite.config.* and hearth.config.*.
const { Fault } = require('../faults.js');
const { withFrameworks } = require('../frameworks/built-in.js');
const { callHook, flattenPlugins, inHookOrder, sortPlugins } = require('../plugins/hooks.js');
const { mergeConfig } = require('./merge.js');
const { aliasPlugins, normalizeOptions, withClientEnvironment } = require('./options.js');
const { proxyPlugins } = require('./proxy.js');

/** @typedef {import('../config/evaluate.js').Request} Request */

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {Request} request */
async function adapt(modules, request) {
  const env = {
    mode: request.mode,
    command: request.building ? 'build' : 'serve',
    isSsrBuild: false,
    isPreview: request.previewing ?? false,
  };
  const exported = await modules.defaultExport(request.file);
  const written = await (typeof exported === 'function' ? exported(env) : exported);
  if (Object(written) !== written || Array.isArray(written)) {
    throw new Fault('the config exports no object', { fix: 'end it with: export default { … }' });
  }
  if (!request.modeIsFixed) env.mode = written.mode ?? env.mode;
  const applies = (/** @type {any} */ { apply }) =>
    typeof apply === 'function' ? apply({ ...written, mode: env.mode }, env) : !apply || apply === env.command;
  const ofBuild = request.building && (written.build?.rolldownOptions ?? written.build?.rollupOptions)?.plugins;
  const plugins = sortPlugins((await flattenPlugins([written.plugins, ofBuild])).filter(applies));
  const usersSsr = written.ssr;
  const merged = withClientEnvironment(await afterConfigHooks(written, plugins, env));
  const config = await normalizeOptions(merged, request.building);
  plugins.unshift(...aliasPlugins(config));
  plugins.push(...proxyPlugins(config, env));
  // `test` is Vitest's part of the file, and plugins add to `ssr` whether or not the project renders on a server.
  return {
    config: { ...withFrameworks(config, plugins), test: undefined, ssr: usersSsr },
    plugins,
    written: { options: written, plugins },
  };
}

/** @param {any} written @param {any[]} plugins @param {object} env */
async function afterConfigHooks(written, plugins, env) {
  let config = written;
  for (const plugin of inHookOrder(plugins, 'config')) {
    const context = require('../plugins/context.js').minimalContext(plugin);
    config = mergeConfig(config, (await callHook(plugin, 'config', context, [config, env])) ?? {});
  }
  for (const plugin of inHookOrder(plugins, 'configEnvironment')) {
    const context = require('../plugins/context.js').minimalContext(plugin);
    const client = { resolve: {}, optimizeDeps: {}, build: {}, ...config };
    config = mergeConfig(config, (await callHook(plugin, 'configEnvironment', context, ['client', client, env])) ?? {});
  }
  return config;
}

module.exports = { adapt };
