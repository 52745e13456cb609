// What a config asks for, in its own dialect's words, for `hearth doctor`.
const { isVouchedFor, profileFor } = require('../grades/grades.js');
const { platform } = require('../platform.js');
const { nameOf } = require('../plugins/hooks.js');
const { warnOfHooks } = require('../plugins/start.js');
const { REFUSAL, current } = require('./current.js');

/** The hooks of any dialect that make a module's text, which is what a cache would keep. */
const COMPILING_HOOKS = [
  'load',
  'transform',
  'transformContent',
  'transformIntoJS',
  'transformJSContent',
  'transformAST',
];
/** The options that are groups of further options. */
const GROUPS =
  `build cache commonJSInterop css esbuild log nodeResolve optimizeDeps oxc preview resolve server sourceMaps
  team watchOptions`.split(/\s+/);

/** @param {object} options */
function optionNames(options) {
  const isSet = (/** @type {[string, unknown]} */ [, value]) => value !== undefined;
  return Object.entries(options)
    .filter((option) => isSet(option) && option[0] !== 'plugins')
    .flatMap(([name, value]) => {
      const inner = GROUPS.includes(name) ? Object.entries(Object(value)).filter(isSet) : [];
      return inner.length > 0 ? inner.map(([own]) => `${name}.${own}`) : [name];
    });
}

/** @param {unknown} value @param {Set<unknown>} [seen] @returns {boolean} */
function holdsFunction(value, seen = new Set()) {
  if (Object(value) !== value || seen.has(value)) return false;
  seen.add(value);
  return typeof value === 'function' || Object.values(Object(value)).some((inner) => holdsFunction(inner, seen));
}

/** @param {any} plugin */
function compiles(plugin) {
  return COMPILING_HOOKS.some((hook) => plugin[hook]);
}

/** @param {any} plugin */
function hasKey(plugin) {
  return plugin.getCacheKey || isVouchedFor(plugin) || profileFor(plugin);
}

/** One of the Java enum ConfigOutline.Sharing. @param {any} plugin */
function sharing(plugin) {
  const { plugins, areCachedAsOne } = current.written;
  if (current.plugins.some(({ ownDelivery }) => ownDelivery)) return 'NEVER';
  if (plugin.builtIn && !compiles(plugin)) {
    // Vue's functions count by the config's text.
    return holdsFunction({ ...plugin.builtIn.frameworks, vue: undefined }) ? 'HAS_FUNCTION' : 'SHARED';
  }
  if (!compiles(plugin)) return 'NO_WORK';
  if (!hasKey(plugin)) return 'NO_KEY';
  return areCachedAsOne && !plugins.filter(compiles).every(hasKey) ? 'HELD_BACK' : 'SHARED';
}

/** The legacy plugin is in a dev server's list, but only acts in a build. @param {any} plugin */
function hasWork(plugin) {
  return current.request.building || !plugin.builtIn?.frameworks?.legacy;
}

function outline() {
  warnOfHooks(current.plugins);
  return {
    engine: platform.name,
    options: optionNames(current.written.options),
    plugins: current.written.plugins.filter(hasWork).map((plugin) => ({
      name: nameOf(plugin),
      isBuiltIn: Boolean(plugin.builtIn),
      sharing: sharing(plugin),
    })),
    notHonoured: current.warnings.map((warning) => warning.replace(REFUSAL, '')),
  };
}

module.exports = { outline };
