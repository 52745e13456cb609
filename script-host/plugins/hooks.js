// The order of plugins, and the one way in which a hook is called.
const { withinDeadline } = require('../deadline.js');
const { Fault, describeFault } = require('../faults.js');
const { scopeOf } = require('../grades/scopes.js');
const { within } = require('../observe/observer.js');

/** @typedef {{ plugin: string, hook: string, millis: number, calls: number, open: number, since: number }} Timing */

/** @type {Map<string, Timing>} */
const timings = new Map();

/** @param {any} plugins nested lists, promises and gaps @returns {Promise<any[]>} */
async function flattenPlugins(plugins) {
  const value = await plugins;
  if (Array.isArray(value)) return (await Promise.all(value.map(flattenPlugins))).flat();
  return value ? [value] : [];
}

/** @param {any[]} items @param {(item: any) => unknown} rankOf */
function preThenPost(items, rankOf) {
  const weight = (/** @type {any} */ item) => (rankOf(item) === 'pre' ? -1 : rankOf(item) === 'post' ? 1 : 0);
  return [...items].sort((a, b) => weight(a) - weight(b));
}

/** @param {any[]} plugins */
function sortPlugins(plugins) {
  return preThenPost(plugins, (plugin) => plugin.enforce);
}

/** Those that have the hook, with its own `order` over their `enforce`. @param {any[]} plugins @param {string} hook */
function inHookOrder(plugins, hook) {
  return preThenPost(
    plugins.filter((plugin) => plugin[hook]),
    (plugin) => plugin[hook].order,
  );
}

/** @param {any} plugin */
function nameOf(plugin) {
  return String(plugin.name ?? 'with no name');
}

/**
 * A hook's time is that in which at least one call of it is unfinished, so that waits which overlap count once.
 * @param {any} plugin @param {string} hook @param {() => any} work
 */
function timed(plugin, hook, work) {
  const key = `${nameOf(plugin)} ${hook}`;
  const timing = timings.get(key) ?? { plugin: nameOf(plugin), hook, millis: 0, calls: 0, open: 0, since: 0 };
  timings.set(key, timing);
  timing.calls++;
  if (timing.open++ === 0) timing.since = performance.now();
  const finish = () => {
    if (--timing.open === 0) timing.millis += performance.now() - timing.since;
  };
  let result;
  try {
    result = work();
    return result;
  } finally {
    if (result instanceof Promise) result.then(finish, finish);
    else finish();
  }
}

/**
 * Calls a hook under its plugin's name: observed, timed, within the deadline, and named in whatever it throws.
 * @param {any} plugin @param {string} hook @param {unknown} context @param {unknown[]} args @param {string} [subject]
 * @param {import('../observe/observer.js').ModuleWork} [work] that of the one module or file that the call is about
 * @returns {Promise<any>}
 */
async function callHook(plugin, hook, context, args, subject, work) {
  const handler = plugin[hook].handler ?? plugin[hook];
  const name = `the ${hook} hook of the plugin ${nameOf(plugin)}`;
  const call = () => within(scopeOf(plugin, hook, work), () => handler.apply(context, args));
  try {
    return await withinDeadline(name, () => timed(plugin, hook, call));
  } catch (error) {
    throw blamed(error, name, subject);
  }
}

/** @param {any} error @param {string} name @param {string} [subject] the module that it was working on */
function blamed(error, name, subject) {
  if (error?.blamed) return error;
  const { problem, ...details } = describeFault(error);
  const own = error?.loc ? { line: error.loc.line, column: (error.loc.column ?? 0) + 1 } : {};
  const fix = details.fix ?? 'correct what the plugin objects to, or the plugin itself.';
  const text = problem.startsWith(name) ? problem : `${name} failed: ${problem}`;
  return Object.assign(new Fault(text, { ...(subject ? own : details), fix }), { blamed: true });
}

/** Calls a hook on each plugin in turn. @param {any[]} plugins @param {string} hook @param {(plugin: any) => unknown} contextOf @param {unknown[]} args */
async function callEach(plugins, hook, contextOf, args) {
  const results = [];
  for (const plugin of inHookOrder(plugins, hook)) results.push(await callHook(plugin, hook, contextOf(plugin), args));
  return results;
}

function stats() {
  return { timings: [...timings.values()], grades: require('../grades/grades.js').list() };
}

module.exports = { flattenPlugins, sortPlugins, inHookOrder, nameOf, callHook, callEach, blamed, stats };
