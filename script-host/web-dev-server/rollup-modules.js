// `this.resolve` and `this.load` for Rollup's plugins. Both go through all of the project's plugins, as a request would.
const { statsOf } = require('../modules/files.js');
const { PluginContext, moduleInfo } = require('../plugins/context.js');
const { resolveImport } = require('./imports.js');
const { idAt, isVirtual, urlFrom, urlOf } = require('./locations.js');

class RollupModules {
  /** @type {Map<string, Promise<any>>} */
  #loaded = new Map();

  /** @param {import('./pipeline.js').Pipeline} pipeline */
  constructor(pipeline) {
    this.pipeline = pipeline;
    this.rootDir = pipeline.options.rootDir;
  }

  forget() {
    this.#loaded.clear();
  }

  /** @param {string} source @param {string | undefined} importer @param {object} resolveOptions */
  async resolve(source, importer, resolveOptions) {
    const { pipeline, rootDir } = this;
    const context = pipeline.contextFor(importer ? urlOf(rootDir, importer) : '/');
    const answer = await resolveImport(pipeline.options.plugins, { source, context, resolveOptions });
    const url = urlFrom(answer ?? source, context.path);
    const id = url && idAt(rootDir, url);
    if (!id) return answer ? { id: answer, external: true, meta: {} } : null;
    return answer || statsOf(id)?.isFile() ? { id, external: false, meta: moduleInfo(id).meta } : null;
  }

  /** @param {string} id */
  load(id) {
    const loading = this.#loaded.get(id) ?? this.#compile(id);
    this.#loaded.set(id, loading);
    return loading;
  }

  /** @param {string} id */
  async #compile(id) {
    const context = this.pipeline.contextFor(urlOf(this.rootDir, id));
    if (await this.pipeline.serve(context)) await this.pipeline.compile(context);
    else if (isVirtual(id)) throw new Error(`no plugin loads ${JSON.stringify(id)}`);
    return moduleInfo(id);
  }

  /**
   * @param {any} plugin
   * @param {{ plugin: any, source: string }[]} [skipped] the hooks that are waiting for this answer
   */
  contextOf(plugin, skipped = []) {
    return Object.assign(new PluginContext(plugin), {
      /** @param {string} source @param {string} [importer] @param {any} [options] */
      resolve: (source, importer, { skipSelf = true, ...options } = {}) =>
        this.resolve(source, importer, { ...options, skipped: skipSelf ? [...skipped, { plugin, source }] : skipped }),
      load: (/** @type {{ id: string }} */ { id }) => this.load(id),
      getModuleInfo: moduleInfo,
    });
  }
}

module.exports = { RollupModules };
