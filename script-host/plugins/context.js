// The `this` of a hook.
const path = require('node:path');
const { ask, log } = require('../channel.js');
const { current } = require('../config/current.js');
const { container } = require('./container.js');
const { nameOf } = require('./hooks.js');

/** What plugins know of each module, and what they noted on it. @type {Map<string, any>} */
const moduleInfos = new Map();

/** @param {string} id */
function moduleInfo(id) {
  if (!moduleInfos.has(id))
    moduleInfos.set(id, { id, meta: {}, isEntry: false, isExternal: false, importers: [], importedIds: [] });
  return moduleInfos.get(id);
}

/** @param {any} message a string, an object with a message, or a function that gives either */
function textOf(message) {
  const value = typeof message === 'function' ? message() : message;
  return value?.message ?? String(value);
}

/** @returns {Pick<typeof import('./emitted.js'), 'emit' | 'fileName' | 'setSource'>} */
function emitted() {
  return current.request?.building ? require('../build/emitted.js') : require('./emitted.js');
}

/** What the hooks that run before any module have. */
class MinimalContext {
  /** @param {any} plugin */
  constructor(plugin) {
    const { rollupVersion, version } = require('../vite/api.js');
    this.plugin = plugin;
    this.meta = {
      rollupVersion,
      viteVersion: version,
      watchMode: !current.request?.building || Boolean(current.config.build?.watch),
    };
    this.environment = container.environment;
  }

  debug() {}

  /** @param {unknown} message */
  info(message) {
    log('info', `${nameOf(this.plugin)}: ${textOf(message)}`);
  }

  /** @param {unknown} message */
  warn(message) {
    log('warn', `${nameOf(this.plugin)}: ${textOf(message)}`);
  }

  /** @param {any} problem @param {number | { line: number, column: number }} [position] @returns {never} */
  error(problem, position) {
    const error = problem instanceof Error ? problem : Object.assign(new Error(textOf(problem)), { loc: problem.loc });
    const place = position ?? problem.pos;
    throw place === undefined
      ? error
      : Object.assign(error, { loc: typeof place === 'number' ? this.locate(place) : place });
  }

  /** @param {number} _offset @returns {{ line: number, column: number } | undefined} */
  locate(_offset) {
    return undefined;
  }
}

/**
 * @typedef {object} Task what the hooks of one module, or of one question, have in common
 * @property {Set<string>} [watched] where none is given, a watched file belongs to the server
 * @property {string} [id]
 * @property {string | null} [code]
 * @property {any[]} [maps]
 * @property {{ id: string }} [work]
 * @property {boolean} [repeatable]
 * @property {import('./resolve.js').Skip[]} [skipped]
 */

class PluginContext extends MinimalContext {
  #task;

  /** @param {any} plugin @param {Task} [task] */
  constructor(plugin, task = {}) {
    super(plugin);
    this.#task = task;
  }

  /** Vite's own context has this, and plugins read it. */
  get _activeId() {
    return this.#task.id;
  }

  get fs() {
    return require('node:fs/promises');
  }

  /** @param {string} source @param {string} [importer] @param {any} [options] */
  resolve(source, importer, { skipSelf = true, ...options } = {}) {
    const { skipped = [], watched } = this.#task;
    const own = skipSelf ? [{ plugin: this.plugin, source, importer }] : [];
    return require('./resolve.js').resolveId(source, importer, { watched, skipped: [...skipped, ...own] }, options);
  }

  /** @param {{ id: string, meta?: object }} module */
  async load({ id, meta }) {
    Object.assign(moduleInfo(id).meta, meta);
    return { ...moduleInfo(id), ...(await ask('compile', { id })) };
  }

  /** @param {string} file a file, a folder or a glob */
  addWatchFile(file) {
    if (this.#task.watched) this.#task.watched.add(path.resolve(container.config.root, file));
    else require('../server/watcher.js').watcher.add(file);
  }

  getWatchFiles() {
    return [...(this.#task.watched ?? [])];
  }

  /** @param {any} file */
  emitFile(file) {
    this.#task.repeatable = false;
    return emitted().emit(file, this.plugin);
  }

  /** @param {string} reference */
  getFileName(reference) {
    return emitted().fileName(reference);
  }

  /** @param {string} reference @param {string | Uint8Array} source */
  setAssetSource(reference, source) {
    emitted().setSource(reference, source);
  }

  /** @param {string} code */
  parse(code) {
    return require('../vite/api.js').parseAst(code);
  }

  /** @param {string} id */
  getModuleInfo(id) {
    return moduleInfos.get(id) ?? null;
  }

  getModuleIds() {
    return moduleInfos.keys();
  }

  /** Leads back through the hooks of this crossing. */
  getCombinedSourcemap() {
    const { maps = [], code } = this.#task;
    if (maps.length === 0)
      return new /** @type {any} */ (require('magic-string'))(code ?? '').generateMap({
        source: this.#task.work?.id,
        hires: 'boundary',
        includeContent: true,
      });
    return require('./source-maps.js').chain(maps);
  }

  /** @override @param {number} offset */
  locate(offset) {
    const lines = (this.#task.code ?? '').slice(0, offset).split('\n');
    return { line: lines.length, column: lines[lines.length - 1].length };
  }
}

/** @param {any} plugin */
function minimalContext(plugin) {
  return new MinimalContext(plugin);
}

module.exports = { PluginContext, minimalContext, moduleInfo };
