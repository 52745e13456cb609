// Says for one hook how its work may be used again. The Java record PluginSettings.Caching describes the answer.
const { current } = require('../config/current.js');
const { toData } = require('../config/data.js');
const { container } = require('../plugins/container.js');
const { callHook } = require('../plugins/hooks.js');
const { gradeOf, isVouchedFor, profileFor } = require('./grades.js');
const { FUNCTION, originOf } = require('./origins.js');

/** What plugins commonly take from the resolved config. */
function settingsText() {
  const { base, isProduction, resolve, server } = container.config;
  const { devSourcemap } = container.config.css;
  const { alias, conditions, extensions, mainFields } = resolve;
  const values = [base, isProduction, devSourcemap, server.hmr !== false, alias, conditions, extensions, mainFields];
  return JSON.stringify(values, (_, value) => (value instanceof RegExp ? String(value) : value));
}

/** @param {any} plugin @param {import('./profiles.js').Profile} profile */
function ofProfile(plugin, { work = 'PURE', gathers }) {
  const { owner, options = '' } = originOf(plugin);
  // A build has no later moment at which a plugin could be shown what it has missed.
  const runs = work === 'LIVE' || (work === 'STATEFUL' && current.request.building);
  const key = `${owner.name} ${owner.version} ${options} ${settingsText()}`.replaceAll(container.config.root, '<root>');
  return {
    reuse: runs ? 'LIVE' : work,
    cacheKey: runs ? undefined : key,
    needsConfigText: options.includes(FUNCTION),
    gathers: gathers && toData({ include: [gathers], exclude: [] }),
  };
}

/** @param {import('../plugins/container.js').ModuleHook} hook */
async function reuseOf({ plugin, id }) {
  const { owner } = originOf(plugin);
  const { grade } = gradeOf(plugin);
  const profile = profileFor(plugin);
  const group = owner.name;
  const own =
    plugin.getCacheKey && (await callHook(plugin, 'getCacheKey', plugin, [require('../plugins/cache-key.js')]));
  if (own !== undefined && own !== null) return { group, reuse: 'PURE', cacheKey: String(own) };
  if (isVouchedFor(plugin)) return { group, reuse: 'PURE', cacheKey: '', needsConfigText: true };
  if (grade === 'KNOWN' && profile) return { group, ...ofProfile(plugin, profile) };
  // A plugin that transforms modules may put what it finds in them into a virtual one.
  const collects = container.hooks.transform.some((other) => originOf(other.plugin).owner === owner);
  return { group, reuse: grade === 'OBSERVED' ? 'OBSERVED' : 'NEVER', gathers: collects ? toData(id) : undefined };
}

module.exports = { reuseOf };
