// Vite's own plugins, as entries of `config.plugins`. Published plugins look them up by name, to stand beside them, to
// call them or to wrap them. Hearth's steps do their work, so the server never runs an entry's module hooks.
const { log } = require('../channel.js');
const { notHonoured } = require('../config/current.js');
const { nameOf } = require('../plugins/hooks.js');
const { compileStyle, deliverStyle } = require('./styles.js');

/** A wrapper around one of these runs, in the entry's place among the plugins. */
const OUTPUT_HOOKS = ['renderChunk', 'generateBundle', 'writeBundle', 'closeBundle'];
const MODULE_HOOKS = ['resolveId', 'load', 'transform'];

/** The hooks that each entry had when it was last looked at. @type {Map<any, Record<string, unknown>>} */
const entries = new Map();
/** @type {Set<any>} */
const wrapped = new Set();

/** @param {any} plugin */
function handlersOf(plugin) {
  return Object.fromEntries(
    [...OUTPUT_HOOKS, ...MODULE_HOOKS].map((hook) => [hook, plugin[hook]?.handler ?? plugin[hook]]),
  );
}

/** @param {string} name @param {object} [hooks] */
function entry(name, hooks) {
  const plugin = { name, builtIn: {}, ...hooks };
  entries.set(plugin, handlersOf(plugin));
  return plugin;
}

/** Middleware calls this on a script that it is about to send. In a pack, that script is linked as any module is. @param {string} code */
async function leaveImports(code) {
  const { isPacked } = await require('../server/gateway.js').gateway.ask('delivery');
  if (!isPacked)
    log(
      'once',
      "Hearth does not honour a plugin's call of vite:import-analysis for native modules. See --pack always.",
    );
  return { code, map: null };
}

/** Plugins read a hook before they wrap it, so it must exist even if it cannot be called. @param {string} name */
function refuseCall(name) {
  return () => void log('once', `Hearth does not honour a plugin's call of ${name}.`);
}

/**
 * vue-i18n's plugins keep vite:json off the messages that they have compiled, and Hearth leaves such code alone anyway.
 * @param {any} plugin @param {any} internal
 */
function isNeedlessWrapper(plugin, internal) {
  return internal.name === 'vite:json' && /^(unplugin|vite-plugin)-vue-i18n\b/.test(nameOf(plugin));
}

/** In Vite's order. @param {any[]} plugins the config's, sorted @param {boolean} building */
function withInternalPlugins(plugins, building) {
  const ranked = (/** @type {string} */ rank) => plugins.filter(({ enforce }) => enforce === rank);
  const output = () => ({ generateBundle() {} });
  return [
    entry('alias'),
    ...ranked('pre'),
    entry('vite:resolve'),
    entry('vite:css', { transform: compileStyle }),
    ...['vite:esbuild', 'vite:json'].map((name) => entry(name, { transform: refuseCall(name) })),
    entry('vite:asset'),
    ...plugins.filter(({ enforce }) => enforce !== 'pre' && enforce !== 'post'),
    entry('vite:define', { transform() {} }),
    entry('vite:css-post', { transform: deliverStyle, ...output() }),
    ...(building ? [entry('vite:build-html', output())] : []),
    ...ranked('post'),
    ...(building
      ? ['vite:build-import-analysis', 'vite:manifest', 'vite:reporter'].map((name) => entry(name, output()))
      : [entry('vite:import-analysis', { transform: leaveImports })]),
  ];
}

/** Call it after each plugin has seen the config. @param {any} plugin */
function noteWrapping(plugin) {
  // A plugin that wraps every transform there is only looks on, as an inspector does, and changes no output.
  const isOnlooker = [...entries].every(
    ([internal, { transform }]) => !transform || handlersOf(internal).transform !== transform,
  );
  for (const [internal, before] of entries) {
    const now = handlersOf(internal);
    for (const hook of Object.keys(now).filter((name) => now[name] !== before[name])) {
      if (OUTPUT_HOOKS.includes(hook)) wrapped.add(internal);
      else if (!isOnlooker && !isNeedlessWrapper(plugin, internal))
        notHonoured(`the change that the plugin ${nameOf(plugin)} makes to the ${hook} hook of ${internal.name}`);
    }
    entries.set(internal, now);
  }
}

/** The plugins whose hooks are to run. @param {any[]} plugins those of the resolved config */
function runningPlugins(plugins) {
  return plugins.flatMap((plugin) => {
    if (!entries.has(plugin)) return [plugin];
    const hooks = Object.fromEntries(OUTPUT_HOOKS.map((hook) => [hook, plugin[hook]]));
    return wrapped.has(plugin) ? [{ name: plugin.name, builtIn: {}, ...hooks }] : [];
  });
}

module.exports = { withInternalPlugins, noteWrapping, runningPlugins };
