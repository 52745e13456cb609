// How far the work of some hooks on one module may be used again. The Java record PluginMessages.Outcome has the fields.
const { gradeOf, profileFor } = require('./grades.js');
const { originOf } = require('./origins.js');
const { holdsSecret, withRelativeImports } = require('./portable.js');
const { listsOf } = require('./shared-inputs.js');

/** The modules that a plugin which accumulates has made before. @type {Set<string>} */
const madeBefore = new Set();

/**
 * @param {{ plugins: Set<any>, work: { id: string, code: string | null, isCached: boolean } }} crossing
 * @param {string | undefined} code what the hooks made, if they changed anything
 * @param {Map<string, ReturnType<typeof listsOf>>} known the lists that this batch has needed already
 */
function reuseOfOutcome({ plugins, work }, code, known) {
  if ([...plugins].some((plugin) => gradeOf(plugin).grade === 'OPAQUE')) return { repeatable: false };
  const profiled = [...plugins].filter(profileFor);
  const portable = code && profiled.length > 0 ? withRelativeImports(code, work.id) : code;
  const isPrivate = portable !== undefined && holdsSecret(portable, work.code ?? '');
  if (profiled.length === 0) return { code: portable, isPrivate };
  const accumulates = work.isCached && code !== undefined && profiled.some((plugin) => profileFor(plugin)?.accumulates);
  const isImpure = accumulates && madeBefore.has(work.id);
  if (accumulates) madeBefore.add(work.id);
  const owners = new Set(profiled.map((plugin) => originOf(plugin).owner));
  const key = [...owners].map(({ name }) => name).join();
  const lists = isImpure ? [undefined] : (known.get(key) ?? listsOf(owners));
  if (!isImpure) known.set(key, lists);
  return {
    code: portable,
    isPrivate: isPrivate || lists.includes(undefined),
    sharedInputs: Object.fromEntries(lists.flatMap((list) => (list ? [[list.id, list.state]] : []))),
  };
}

module.exports = { reuseOfOutcome };
