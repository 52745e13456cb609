// A module's way through the load and transform hooks of some stages. The Java record Work describes a request.
const { Fault, describeFault } = require('../faults.js');
const { expandWatched } = require('../modules/globs.js');
const { passes } = require('../vite/filter.js');
const { PRE, STAGES, container } = require('./container.js');
const { PluginContext, moduleInfo } = require('./context.js');
const { callHook, nameOf } = require('./hooks.js');
const { positionsOf } = require('./source-maps.js');

/** Code that a hook turns into one of these goes back to the built-in steps before the later hooks see it. */
const COMPILED_LANGUAGES = ['ts', 'tsx', 'jsx', 'json', 'css', 'scss', 'sass', 'less', 'styl'];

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

  /** @param {{ id: string, code: string | null, language: string, loadThrough: string, from: string, through: string }} work */
  constructor(work) {
    this.work = work;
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
    return {
      code: isNew && code !== null && !fault ? this.#finished(code) : undefined,
      loaded,
      maps: this.maps.map((map) => JSON.stringify(map)),
      language: declared,
      reached,
      repeatable,
      fault,
      ...expandWatched(this.watched),
    };
  }

  /** @param {string} code */
  #finished(code) {
    // A build fills them in when it links.
    const isFinal = this.repeatable || container.config.command === 'build';
    return isFinal ? code : require('./emitted.js').withAssetUrls(code);
  }

  async #load() {
    const { id, loadThrough } = this.work;
    for (const { plugin, stage, id: filter } of container.hooks.load) {
      if (stage > STAGES.indexOf(loadThrough) || !passes(filter, id)) continue;
      const result = await callHook(plugin, 'load', new PluginContext(plugin, this), [id, { ssr: false }], id);
      if (this.#take(result, plugin)) {
        if (this.maps.length === 0 || this.work.code === null) this.loaded = this.code ?? '';
        return;
      }
    }
  }

  async #transform() {
    const { id, from, through, language } = this.work;
    for (const hook of container.hooks.transform) {
      if (hook.stage < STAGES.indexOf(from) || hook.stage > STAGES.indexOf(through)) continue;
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
      const args = [this.code, id, { ssr: false, moduleType }];
      this.#take(await callHook(hook.plugin, 'transform', new PluginContext(hook.plugin, this), args, id), hook.plugin);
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

/** @param {{ works: any[] }} batch */
async function run({ works }) {
  return { outcomes: await Promise.all(works.map((work) => new Crossing(work).run())) };
}

module.exports = { run };
