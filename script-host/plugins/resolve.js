// The order of resolving: aliases, `pre` hooks, Hearth's resolver, then the other hooks.
const { ask } = require('../channel.js');
const { describeFault } = require('../faults.js');
const { noteHandler } = require('../grades/grades.js');
const { passes } = require('../vite/filter.js');
const { PRE, container } = require('./container.js');
const { PluginContext, moduleInfo } = require('./context.js');
const { callHook } = require('./hooks.js');

/** @typedef {{ plugin: any, source: string, importer?: string }} Skip */
/** @typedef {{ id: string, external?: boolean, meta?: object }} Resolved */
/** @typedef {import('./context.js').Task} Task */

/** Plugins put their virtual modules in pages by URL. @param {string} source */
function withoutUrlParts(source) {
  const { base } = container.config;
  const path = source.startsWith(`${base}@`) ? source.slice(base.length - 1) : source;
  return path.replace(/^\/@id\/__x00__/, '\0').replace(/^\/@id\//, '');
}

/** @param {string} source */
function aliased(source) {
  const matches = (/** @type {any} */ { find }) =>
    typeof find === 'string'
      ? source === find || source.startsWith(find.endsWith('/') ? find : `${find}/`)
      : source.search(find) >= 0;
  const alias = container.config.resolve.alias.find(matches);
  return alias ? source.replace(alias.find, alias.replacement) : source;
}

/** @param {string} source @param {string | undefined} importer @returns {Promise<Partial<Resolved>>} */
function askResolver(source, importer, kind = 'IMPORT') {
  return ask('resolve', { source, importer: importer ?? `${container.config.root}/index.html`, kind });
}

/**
 * @param {boolean} early whether it is the turn of the `pre` hooks
 * @param {string} source @param {string | undefined} importer @param {Task} task @param {object} options
 * @returns {Promise<Resolved | undefined>}
 */
async function firstAnswer(early, source, importer, task, options) {
  for (const { plugin, stage, id } of container.hooks.resolveId) {
    const isSkipped = task.skipped?.some(
      (skip) => skip.plugin === plugin && skip.source === source && skip.importer === importer,
    );
    if ((stage === PRE) !== early || isSkipped || !passes(id, source)) continue;
    const all = { attributes: {}, isEntry: false, ssr: false, scan: false, ...options };
    const answer = await callHook(
      plugin,
      'resolveId',
      new PluginContext(plugin, task),
      [source, importer, all],
      importer,
    );
    if (answer && importer) noteHandler(importer, plugin, false);
    if (answer === false) return { id: source, external: true };
    if (answer?.meta) Object.assign(moduleInfo(answer.id).meta, answer.meta);
    if (answer) return typeof answer === 'string' ? { id: answer } : answer;
  }
  return undefined;
}

/**
 * @param {string} source @param {string | undefined} importer @param {Task} task @param {object} [options]
 * @param {Partial<Resolved>} [builtIn] the resolver's answer, where the server has sent it along
 * @returns {Promise<Resolved | null>}
 */
async function resolveId(source, importer, task, options = {}, builtIn = undefined) {
  const target = aliased(builtIn?.id ? source : withoutUrlParts(source));
  if (target !== source && target.startsWith('\0')) return { id: target };
  const early = await firstAnswer(true, target, importer, task, options);
  if (early) return early;
  const own = builtIn ?? (source.includes('\0') ? {} : await askResolver(source, importer));
  return own.id ? /** @type {Resolved} */ (own) : ((await firstAnswer(false, target, importer, task, options)) ?? null);
}

/** An answer is null where the resolver's own stands. @param {{ questions: any[] }} batch */
async function resolveAll({ questions }) {
  const answer = async (/** @type {any} */ { source, importer, builtIn }) => {
    const watched = new Set();
    try {
      const found = await resolveId(source, importer, { watched }, {}, builtIn);
      if (!found || (found.id === builtIn.id && Boolean(found.external) === Boolean(builtIn.external))) return null;
      return { id: String(found.id), external: Boolean(found.external), files: [...watched] };
    } catch (error) {
      return { fix: 'correct the plugin.', ...describeFault(error), files: [...watched] };
    }
  };
  return { answers: await Promise.all(questions.map(answer)) };
}

/** `config.createResolver`: aliases and Hearth's resolver, with no plugin. @param {any} [options] */
function createResolver(options = {}) {
  const kind = options.mainFields?.includes('style') ? 'STYLE' : 'IMPORT';
  return async (/** @type {string} */ source, /** @type {string} */ importer, aliasOnly = false) => {
    if (aliasOnly) return aliased(source) === source ? undefined : aliased(source);
    return (await askResolver(source, importer, kind)).id;
  };
}

module.exports = { resolveId, resolveAll, createResolver, askResolver };
