// Each plugin's grade, which says how far its work may be used again, and the report that the server keeps of it.
const { current } = require('../config/current.js');
const { observer } = require('../observe/observer.js');
const { CONFIG, owners } = require('../observe/owner.js');
const { codeInputs, inputsOf, startInputs } = require('../observe/report.js');
const { originOf } = require('./origins.js');

/** @typedef {{ grade: 'KNOWN' | 'OBSERVED' | 'OPAQUE', reason: string }} Grade */

/** The owners whose work came out otherwise when it was checked, in this run or an earlier one. @type {Set<string>} */
const demoted = new Set();
/** For each module, the observed plugins that saw it, and whether each changed it. @type {Map<string, Map<any, boolean>>} */
const handlers = new Map();

/** @param {any} plugin */
function isVouchedFor(plugin) {
  return [current.config.cache?.plugins].flat().includes(String(plugin.name));
}

/** @param {import('../observe/owner.js').Owner} owner @returns {string | undefined} */
function effectOf(owner) {
  const [own] = owner.effects.values();
  if (own || owner.version) return own;
  // The project's own plugins may use whatever the config has set up, and any package that it imports.
  for (const other of owners.values()) {
    const [clause] = other.effects.values();
    const isShared = other === CONFIG || (other.version && !other.hasPlugins);
    if (clause && isShared) return clause.replace(/^it/, other === CONFIG ? 'the config' : other.name);
  }
  return undefined;
}

/** @param {any} plugin @returns {Grade} */
function gradeOf(plugin) {
  const { owner, options } = originOf(plugin);
  if (plugin.ownDelivery) return { grade: 'OPAQUE', reason: 'its dialect has no cache' };
  if (plugin.builtIn) return { grade: 'KNOWN', reason: 'Hearth does its work' };
  if (plugin.getCacheKey) return { grade: 'KNOWN', reason: 'it has getCacheKey' };
  if (isVouchedFor(plugin)) return { grade: 'KNOWN', reason: 'it is listed in cache.plugins' };
  if (!observer.storage) return { grade: 'OPAQUE', reason: 'plugins can be observed only in a Node of their own' };
  const effect = effectOf(owner);
  if (effect) return { grade: 'OPAQUE', reason: effect };
  if (options !== undefined) return { grade: 'KNOWN', reason: `${owner.name} ${owner.version} has a profile` };
  if (current.config.cache?.observe === false) return { grade: 'OPAQUE', reason: 'cache.observe is false' };
  if (demoted.has(owner.name)) return { grade: 'OPAQUE', reason: 'it gave another result from the same inputs' };
  const why = owner.profile ? 'its profile does not cover these options' : 'it has no profile';
  return { grade: 'OBSERVED', reason: `${why}, and all that it has done was seen` };
}

/** The profile that holds for a plugin, if any. @param {any} plugin */
function profileFor(plugin) {
  const { owner, options } = originOf(plugin);
  return options === undefined || plugin.getCacheKey || isVouchedFor(plugin) ? undefined : owner.profile;
}

/** @param {string} id a module's, or a page's file @param {any} plugin @param {boolean} hasChanged */
function noteHandler(id, plugin, hasChanged) {
  const known = handlers.get(id) ?? new Map();
  handlers.set(id, known.set(plugin, hasChanged || Boolean(known.get(plugin))));
}

/** Makes the observed plugins opaque that made these modules, and names them. @param {{ ids: string[] }} modules */
function demote({ ids }) {
  const names = new Set();
  for (const id of ids) {
    const seen = [...(handlers.get(id) ?? [])].filter(([plugin]) => !profileFor(plugin));
    const makers = seen.filter(([, hasChanged]) => hasChanged);
    for (const [plugin] of makers.length > 0 ? makers : seen) {
      demoted.add(originOf(plugin).owner.name);
      names.add(String(plugin.name));
    }
  }
  return { plugins: [...names] };
}

/** All that the plugins' work has rested on so far. The Java class PluginMemory keeps it. */
function report() {
  const { plugins } = require('../plugins/container.js').container;
  /** @type {Record<string, { inputs: object, isReusable: boolean }>} */
  const groups = {};
  for (const plugin of plugins) {
    const { owner } = originOf(plugin);
    const sources = owner.profile ? [owner] : [CONFIG, owner];
    groups[owner.name] ??= {
      inputs: Object.fromEntries(sources.flatMap(inputsOf)),
      isReusable: !sources.some((source) => source.isMixed),
    };
    groups[owner.name].isReusable &&= gradeOf(plugin).grade !== 'OPAQUE';
  }
  const canWait = observer.storage && !observer.startHasEffects;
  return {
    groups,
    code: codeInputs(current.request.folder),
    start: startInputs(current.request.folder),
    startCanWait: Boolean(canWait) && plugins.every((plugin) => gradeOf(plugin).grade !== 'OPAQUE'),
    demoted: [...demoted],
  };
}

/** For the dashboard and the command line. */
function list() {
  const { plugins } = require('../plugins/container.js').container;
  return plugins.map((plugin) => ({ name: String(plugin.name), ...gradeOf(plugin) }));
}

module.exports = { demoted, gradeOf, profileFor, isVouchedFor, noteHandler, demote, report, list };
