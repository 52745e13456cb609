// The hooks that run once, at the start and at the end, and the list by which the server knows when to call others.
const { current, notHonoured } = require('../config/current.js');
const { toData } = require('../config/data.js');
const { log } = require('../channel.js');
const { demoted } = require('../grades/grades.js');
const { reuseOf } = require('../grades/hook-reuse.js');
const { inherit, originOf } = require('../grades/origins.js');
const { observer } = require('../observe/observer.js');
const { platform } = require('../platform.js');
const { noteWrapping, runningPlugins } = require('../vite/internal-plugins.js');
const { preBundlingHooks } = require('../vite/pre-bundling.js');
const { watchConfig } = require('./config-changes.js');
const { STAGES, adopt, container } = require('./container.js');
const { PluginContext } = require('./context.js');
const { callEach, callHook, flattenPlugins, inHookOrder, nameOf } = require('./hooks.js');
const { resolvedConfig } = require('./resolved-config.js');

const KINDS = { resolveId: 'RESOLVE', load: 'LOAD', transform: 'TRANSFORM' };
/** Rollup's hooks that would run for each module of Vite's build, and never do here. */
const UNHONOURED_HOOKS = ['resolveDynamicImport', 'resolveImportMeta'];

const contextOf = (/** @type {any} */ plugin) => new PluginContext(plugin);

/** @param {any} decided what the server made of the config */
async function start(decided) {
  const alreadyWarned = current.warnings.length;
  for (const name of decided.demoted ?? []) demoted.add(name);
  const config = resolvedConfig(decided);
  container.config = config;
  container.environment = {
    name: 'client',
    mode: config.command === 'build' ? 'build' : 'dev',
    config,
    logger: config.logger,
    getTopLevelConfig: () => config,
  };
  const changes = watchConfig(config);
  for (const plugin of inHookOrder(current.plugins, 'configResolved')) {
    // A plugin's package is told by its hooks. The inspector in Vue's devtools wraps them all, only to look on.
    if (plugin.name === 'vite-plugin-inspect') for (const other of current.plugins) originOf(other);
    await callHook(plugin, 'configResolved', contextOf(plugin), [config]);
    noteWrapping(plugin);
  }
  const { esbuildOptions, rolldownOptions } = config.optimizeDeps;
  if (esbuildOptions?.plugins || rolldownOptions?.plugins)
    config.optimizeDeps = await preBundlingHooks(config.optimizeDeps, config.command === 'build');
  adopt(await forClient(runningPlugins(config.plugins)));
  if (current.request?.previewing)
    return { ...(await describe(await require('../server/server.js').configurePreview())), changes: changes() };
  const server = config.command === 'serve' ? require('../server/server.js') : undefined;
  await server?.configure(decided);
  await buildStart();
  // An `options` hook may have changed a filter.
  adopt(container.plugins);
  warnOfHooks(container.plugins);
  for (const warning of current.warnings.slice(alreadyWarned)) log('once', warning);
  const list = { ...(await describe(server?.needs() ?? {})), changes: changes() };
  return server ? list : { ...list, rollupOptions: await finalRollupOptions() };
}

/** The server plans a build's outputs from these, so `outputOptions` cannot wait until the modules have loaded. */
async function finalRollupOptions() {
  const { rollupOptions } = container.config.build;
  if (container.plugins.some((plugin) => plugin.outputOptions)) {
    const outputs = [];
    for (const output of [rollupOptions.output ?? {}].flat())
      outputs.push(await passedThrough('outputOptions', output));
    rollupOptions.output = Array.isArray(rollupOptions.output) ? outputs : outputs[0];
  }
  return toData({ ...rollupOptions, plugins: undefined });
}

/** Each plugin may change the options, or give others in their place. @param {string} hook @param {any} options */
async function passedThrough(hook, options) {
  let latest = options;
  for (const plugin of inHookOrder(container.plugins, hook))
    latest = (await callHook(plugin, hook, contextOf(plugin), [latest])) ?? latest;
  return latest;
}

/** @param {any[]} plugins */
function warnOfHooks(plugins) {
  for (const plugin of current.request.building ? plugins : []) {
    for (const hook of UNHONOURED_HOOKS.filter((name) => plugin[name]))
      notHonoured(`the ${hook} hook of the plugin ${nameOf(plugin)}`);
  }
}

async function buildStart() {
  const { build } = container.config;
  const rollupOptions = await passedThrough('options', build.rollupOptions);
  Object.assign(build, { rollupOptions, rolldownOptions: rollupOptions });
  await callEach(container.plugins, 'buildStart', contextOf, [{ ...rollupOptions, plugins: container.plugins }]);
}

/** A plugin may keep out of the browser's environment, or give others in its place. @param {any[]} plugins */
async function forClient(plugins) {
  const chosen = [];
  for (const plugin of plugins) {
    const verdict = plugin.applyToEnvironment
      ? await callHook(plugin, 'applyToEnvironment', plugin, [container.environment])
      : true;
    const standing = await flattenPlugins(verdict === true ? plugin : verdict);
    inherit(standing, plugin);
    chosen.push(...standing);
  }
  return chosen;
}

/** @param {{ routesBefore?: string[], routesAfter?: string[], features?: string[] }} serving */
async function describe({ routesBefore = [], routesAfter = [], features = [] }) {
  const hooks = [];
  for (const [name, kind] of Object.entries(KINDS)) {
    for (const hook of container.hooks[/** @type {keyof KINDS} */ (name)]) {
      const { plugin, stage, id, code } = hook;
      const filters = { id: toData(id), code: toData(code) };
      hooks.push({ plugin: nameOf(plugin), kind, stage: STAGES[stage], ...filters, ...(await reuseOf(hook)) });
    }
  }
  const wanted = {
    RESOLVING: container.hooks.resolveId.length > 0,
    HTML: container.plugins.some((plugin) => plugin.transformIndexHtml),
  };
  const own = Object.entries(wanted)
    .filter(([, isWanted]) => isWanted)
    .map(([feature]) => feature);
  const groups = [...new Set(container.plugins.map((plugin) => originOf(plugin).owner.name))];
  const { programOutputs } = observer;
  return { hooks, groups, programOutputs, routesBefore, routesAfter, features: ['SERVER', ...own, ...features] };
}

/** @param {{ isLast?: boolean }} [ending] whether Hearth itself is stopping */
async function stop({ isLast } = {}) {
  await closeServer();
  if (isLast) platform.beforeKill();
}

async function closeServer() {
  if (container.config?.command === 'serve') require('../server/server.js').closing();
  // A build has called these itself.
  if (current.request?.previewing || current.request?.building) return;
  for (const hook of ['buildEnd', 'closeBundle']) {
    await callEach(container.plugins, hook, contextOf, []).catch((error) => log('warn', error.message));
  }
}

module.exports = { start, buildStart, stop, warnOfHooks };
