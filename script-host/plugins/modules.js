// A module's way through the load and transform hooks of some stages. The Java record Work describes a request.
const path = require('node:path');
const { Fault, describeFault } = require('../faults.js');
const { noteHandler, profileFor } = require('../grades/grades.js');
const { originOf } = require('../grades/origins.js');
const { reuseOfOutcome } = require('../grades/outcomes.js');
const { expandWatched } = require('../modules/globs.js');
const { endWork, observer } = require('../observe/observer.js');
const { partsOf } = require('../observe/states.js');
const { passes } = require('../vite/filter.js');
const { PRE, STAGES, container } = require('./container.js');
const { PluginContext, moduleInfo } = require('./context.js');
const { callHook, nameOf } = require('./hooks.js');
const { positionsOf } = require('./source-maps.js');

/** Code that a hook turns into one of these goes back to the built-in steps before the later hooks see it. */
const COMPILED_LANGUAGES = ['ts', 'tsx', 'jsx', 'json', 'css', 'scss', 'sass', 'less', 'styl'];

/**
 * @typedef {object} Work
 * @property {string} id
 * @property {string | null} code
 * @property {string} language
 * @property {string} loadThrough
 * @property {string} from
 * @property {string} through
 * @property {number[] | null} hooks
 * @property {string} declared
 * @property {boolean} isCached
 * @property {boolean} wantsMaps
 */

/** The text of each file as a plugin last saw it, for those that need a file before its variants. */
/** @type {Map<string, string | null>} */
const filesSeen = new Map();

class Crossing {
  /** @type {Set<string>} */
  watched = new Set();
  /** @type {object[]} */
  maps = [];
  repeatable = true;
  /** @type {string | undefined} */
  loaded;
  /** What a hook said that the code now is. @type {string | undefined} */
  declared;
  /** @type {string | undefined} */
  reached;

  /** The plugins whose hooks were called. @type {Set<any>} */
  plugins = new Set();
  /** Whether a load hook has given the code. */
  isLoaded = false;

  /** @param {Work} work */
  constructor(work) {
    this.work = work;
    this.id = work.id;
    this.declared = work.declared || undefined;
    /** @type {import('../observe/observer.js').ModuleWork} */
    this.observed = { file: path.resolve(work.id.replace(/\?.*/s, '')), claimed: new Map() };
    this.code = work.code;
    this.info = moduleInfo(work.id);
  }

  async run() {
    let fault;
    try {
      await this.#load();
      if (this.code !== null) await this.#transform();
    } catch (error) {
      fault = { ...describeFault(error), text: this.code ?? '' };
    }
    const { work, code, loaded, declared, reached, repeatable } = this;
    const isNew = code !== work.code || loaded !== undefined;
    const { files, folders } = this.#dependencies();
    return {
      code: isNew && code !== null && !fault ? this.#finished(code) : undefined,
      loaded,
      isLoaded: this.isLoaded,
      maps: work.wantsMaps ? this.maps.map((map) => JSON.stringify(map)) : [],
      language: declared,
      reached,
      repeatable,
      fault,
      files,
      folders,
    };
  }

  /** What an observed hook read without saying so is watched too, so that an edit to it shows at once. */
  #dependencies() {
    const { files, folders } = expandWatched(this.watched);
    for (const [key, owner] of this.observed.claimed) {
      const { kind, name } = partsOf(key.slice(key.indexOf('\0') + 1));
      if (kind !== 'VARIABLE' && owner.profile?.rereads?.test(name)) files.push(name);
    }
    const undeclared = endWork(this.observed, new Set([...files, ...folders]));
    // The code that a hook is given is not always the file's text.
    if (this.observed.readsFile) files.push(this.observed.file);
    if (!this.work.isCached && ![...this.plugins].some(profileFor)) {
      for (const { kind, name } of undeclared.filter((read) => !read.name.includes('node_modules'))) {
        if (kind !== 'VARIABLE' && !observer.written.has(name)) (kind === 'LISTING' ? folders : files).push(name);
      }
    }
    return { files, folders };
  }

  /** @param {import('./container.js').ModuleHook} hook @param {string} name @param {unknown[]} args */
  async #call({ plugin }, name, args) {
    const { id } = this.work;
    const before = this.code;
    this.plugins.add(plugin);
    const result = await callHook(plugin, name, new PluginContext(plugin, this), args, id, this.observed);
    const hasCode = this.#take(result, plugin);
    if (!this.work.isCached) noteHandler(id, plugin, this.code !== before);
    return hasCode;
  }

  /** @param {import('./container.js').ModuleHook} hook */
  #isAskedFor({ index }) {
    return this.work.hooks?.includes(index) ?? true;
  }

  /** The file's own module may have come from the cache, unseen by the plugin. @param {any} plugin */
  async #showFile(plugin) {
    const { owner } = originOf(plugin);
    const [file, query] = this.work.id.split('?', 2);
    const key = `${owner.name} ${file}`;
    if (filesSeen.get(key) === this.code) return;
    filesSeen.set(key, this.code);
    if (!query) return;
    const hooks = container.hooks.transform.filter((hook) => originOf(hook.plugin).owner === owner);
    const work = { ...this.work, id: file, code: this.code, loadThrough: '', hooks: hooks.map(({ index }) => index) };
    await new Crossing(work).run();
  }

  /** @param {string} code */
  #finished(code) {
    // A build fills them in when it links.
    const isFinal = this.repeatable || container.config.command === 'build';
    return isFinal ? code : require('./emitted.js').withAssetUrls(code);
  }

  async #load() {
    const { id, loadThrough } = this.work;
    for (const hook of container.hooks.load) {
      if (hook.stage > STAGES.indexOf(loadThrough) || !this.#isAskedFor(hook) || !passes(hook.id, id)) continue;
      if (await this.#call(hook, 'load', [id, { ssr: false }])) {
        this.isLoaded = true;
        if (this.maps.length === 0 || this.work.code === null) this.loaded = this.code ?? '';
        return;
      }
    }
  }

  async #transform() {
    const { id, from, through, language } = this.work;
    for (const hook of container.hooks.transform) {
      if (hook.stage < STAGES.indexOf(from) || hook.stage > STAGES.indexOf(through)) continue;
      if (!this.#isAskedFor(hook)) continue;
      if (
        hook.stage > PRE &&
        from === 'PRE' &&
        this.declared !== language &&
        COMPILED_LANGUAGES.includes(this.declared ?? '')
      ) {
        this.reached = 'PRE';
        return;
      }
      const moduleType = this.declared ?? language;
      if (!passes(hook.id, id) || !passes(hook.code, this.code ?? '') || hook.languages?.includes(moduleType) === false)
        continue;
      if (profileFor(hook.plugin)?.variantsNeedFile) await this.#showFile(hook.plugin);
      await this.#call(hook, 'transform', [this.code, id, { ssr: false, moduleType }]);
    }
  }

  /** Whether the result had code. @param {any} result @param {any} plugin */
  #take(result, plugin) {
    const { code, map, meta, moduleType } =
      typeof result === 'string' ? /** @type {any} */ ({ code: result }) : (result ?? {});
    Object.assign(this.info.meta, meta);
    if (code === undefined || code === null) return false;
    if (typeof code !== 'string') {
      throw new Fault(`the plugin ${nameOf(plugin)} gave code that is not a string`, { fix: 'correct the plugin.' });
    }
    const positions = code === this.code ? undefined : positionsOf(map);
    if (positions) this.maps.push(positions);
    this.code = code;
    this.declared = moduleType ?? this.declared;
    return true;
  }
}

/** @param {{ works: Work[] }} batch */
async function run({ works }) {
  const crossings = works.map((work) => new Crossing(work));
  const outcomes = await Promise.all(crossings.map((crossing) => crossing.run()));
  const known = new Map();
  return {
    outcomes: outcomes.map((outcome, i) => ({ ...outcome, ...reuseOfOutcome(crossings[i], outcome.code, known) })),
  };
}

module.exports = { run };
