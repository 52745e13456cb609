// Puts the options that hold functions, or that have several spellings, into the one form that the server reads.
const { preBundlingHooks } = require('./pre-bundling.js');
const { mergeConfig } = require('./merge.js');

/** The browser is the only environment that Hearth has. @param {any} config */
function withClientEnvironment(config) {
  const { client, ...others } = config.environments ?? {};
  if (!client) return config;
  const { consumer: _consumer, dev: _dev, ...options } = client;
  return { ...mergeConfig(config, options), environments: Object.keys(others).length > 0 ? others : undefined };
}

/** @param {any} test @param {string} id */
function passesTest(test, id) {
  if (typeof test === 'function') return test(id);
  return test === undefined || id.search(test) >= 0;
}

/** Rolldown's groups of modules become Rollup's `manualChunks` function. @param {any} output */
function withManualChunks(output) {
  const option = output?.codeSplitting?.groups ? 'codeSplitting' : 'advancedChunks';
  const { groups, ...unread } = output?.[option] ?? {};
  if (!groups && typeof output?.manualChunks !== 'function') return output;
  const ranked = [...(groups ?? [])].sort((a, b) => (b.priority ?? 0) - (a.priority ?? 0));
  const manualChunks = (/** @type {string} */ id) => {
    const context = { getModuleInfo: require('../plugins/context.js').moduleInfo };
    if (!groups) return output.manualChunks(id, context);
    const names = ranked
      .filter(({ test }) => passesTest(test, id))
      .map(({ name }) => (typeof name === 'function' ? name(id, context) : name));
    return names.find(Boolean);
  };
  return { ...output, manualChunks, [option]: Object.keys(unread).length > 0 ? unread : undefined };
}

/** Plugins that serve several versions of Vite write both names. @param {any} build */
function withOneBundler(build) {
  const { rollupOptions: old, rolldownOptions: now, ...rest } = build ?? {};
  if (!old || !now) return build;
  const areSingle = old.output && now.output && !Array.isArray(old.output) && !Array.isArray(now.output);
  const output = areSingle ? { ...old.output, ...now.output } : (now.output ?? old.output);
  return { ...rest, rolldownOptions: { ...old, ...now, output } };
}

/** @param {any} build */
function withChunkFunctions(build) {
  const option = build?.rolldownOptions ? 'rolldownOptions' : 'rollupOptions';
  const output = build?.[option]?.output;
  if (!output) return build;
  const converted = Array.isArray(output) ? output.map(withManualChunks) : withManualChunks(output);
  return { ...build, [option]: { ...build[option], output: converted } };
}

/** An alias with a `customResolver` is a plugin's work. @param {any} config */
function aliasPlugins(config) {
  const all = config.resolve?.alias;
  const custom = Array.isArray(all) ? all.filter((alias) => alias.customResolver) : [];
  if (custom.length > 0)
    config.resolve = { ...config.resolve, alias: all.filter((/** @type {any} */ alias) => !alias.customResolver) };
  return custom.map(({ find, replacement, customResolver }) => {
    const pattern = typeof find === 'string' ? new RegExp(`^${find.replace(/[^\w/@-]/g, '\\$&')}(?=/|$)`) : find;
    /** @this {any} @param {string} source @param {unknown[]} rest */
    function handler(source, ...rest) {
      return (customResolver.resolveId ?? customResolver).call(this, source.replace(pattern, replacement), ...rest);
    }
    return { name: 'hearth:alias', enforce: 'pre', resolveId: { filter: { id: pattern }, handler } };
  });
}

/** @param {any} config @param {boolean} building */
async function normalizeOptions(config, building) {
  return {
    ...config,
    build: building ? withChunkFunctions(withOneBundler(config.build)) : config.build,
    optimizeDeps: config.optimizeDeps && (await preBundlingHooks(config.optimizeDeps, building)),
  };
}

module.exports = { withClientEnvironment, aliasPlugins, normalizeOptions };
