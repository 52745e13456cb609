// Reboost's plugins as one of Hearth's. Its hooks up to `transformIntoJS` make up `load`, after which Hearth compiles
// TypeScript or CSS; the later ones make up a `post` transform.
const fs = require('node:fs');
const path = require('node:path');
const { current } = require('../config/current.js');
const { Fault } = require('../faults.js');
const { serializeObject } = require('../plugins/cache-key.js');
const { callHook, inHookOrder, nameOf } = require('../plugins/hooks.js');
const { chain, positionsOf } = require('../plugins/source-maps.js');
const { contextFor } = require('./context.js');
const { withReboostHot } = require('./hot.js');

const SCRIPT_TYPES = ['js', 'mjs', 'cjs', 'jsx', 'ts', 'tsx', 'es6', 'es'];
const OTHER_COMPILED_TYPES = 'mts cts json css pcss postcss scss sass less styl stylus sss vue svelte'.split(' ');
const MODULE_HOOKS = ['load', 'transformContent', 'transformIntoJS', 'finishSheet'];
const SCRIPT_HOOKS = ['transformJSContent', 'transformAST', 'transform'];
const PLAIN_FILE = { id: /^(\/|[A-Z]:)[^?\0]*$/ };

/** One file on its way through some of the hooks. */
class Content {
  /** @type {object[]} */
  #maps = [];
  changed = false;
  /** Whether a hook has said what the code is. */
  isTyped = false;
  code = '';

  /** @param {any[]} plugins @param {object} context @param {string} file */
  constructor(plugins, context, file) {
    this.plugins = plugins;
    this.context = context;
    this.file = file;
    this.type = path.extname(file).slice(1);
  }

  get map() {
    return this.#maps.length > 0 ? chain(this.#maps) : undefined;
  }

  /** @param {string} hook @param {boolean} [untilAnswered] */
  async run(hook, untilAnswered = false) {
    for (const plugin of inHookOrder(this.plugins, hook)) {
      const args = hook === 'load' ? [this.file] : [{ code: this.code, type: this.type, map: this.map }, this.file];
      // A hook may return its error.
      const handler = async (/** @type {unknown[]} */ ...given) => {
        const value = await plugin[hook].apply(this.context, given);
        if (value instanceof Error) throw value;
        return value;
      };
      const result = await callHook({ name: plugin.name, [hook]: handler }, hook, this.context, args, this.file);
      if (!result) continue;
      this.take(result);
      if (untilAnswered) return true;
    }
    return false;
  }

  /** @param {{ code: string, type?: string, map?: unknown, inputMap?: unknown }} result */
  take({ code, type, map, inputMap }) {
    const positions = positionsOf(map ?? inputMap);
    if (positions) this.#maps.push(positions);
    this.isTyped ||= Boolean(type);
    Object.assign(this, { code, type: type ?? this.type, changed: true });
  }

  result() {
    return this.changed ? { code: this.code, map: this.map, moduleType: this.type } : undefined;
  }
}

/** With `includeDefaultPlugins: false`, only the built-in plugins that are listed compile anything.
 * @param {{ type: string, plugins: any[] }} content @param {any} options */
function missingPlugin({ type, plugins }, options) {
  const isSheet = type === 'css';
  if (options.includeDefaultPlugins || !(isSheet || /^(jsx|tsx?)$/.test(type))) return undefined;
  const [name, call] = isSheet ? ['core-css-plugin', 'CSSPlugin()'] : ['core-esbuild-plugin', 'esbuildPlugin()'];
  return plugins.some((plugin) => plugin.name === name) ? undefined : call;
}

/** @param {any} options Reboost's @param {any[]} plugins Reboost's, to which a `setup` hook may still add */
function asOnePlugin(options, plugins) {
  const has = (/** @type {string[]} */ ...hooks) => plugins.some((plugin) => hooks.some((hook) => plugin[hook]));

  /** @this {any} @param {string} file */
  async function load(file) {
    const content = new Content(plugins, contextFor(options, this, file), file);
    if (!SCRIPT_TYPES.includes(content.type)) this.addWatchFile(file);
    const isLoaded = await content.run('load', true);
    if (!isLoaded) {
      if (!fs.existsSync(file)) return undefined;
      content.code = fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
    }
    await content.run('transformContent');
    const isScript = SCRIPT_TYPES.includes(content.type) && !missingPlugin(content, options);
    if (!isScript && (await content.run('transformIntoJS', true))) content.type = 'js';
    const missing = missingPlugin(content, options);
    if (missing) {
      const fix = `add ${missing} to plugins, or remove includeDefaultPlugins: false.`;
      throw new Fault(`no plugin turns .${content.type} files into JavaScript`, { fix });
    }
    await content.run('finishSheet', true);
    // The earliest `load` had no type, and always gave JavaScript.
    if (isLoaded && !content.isTyped && ![...SCRIPT_TYPES, ...OTHER_COMPILED_TYPES].includes(content.type))
      content.type = 'js';
    if (content.type.startsWith('es')) content.take({ code: content.code, type: 'js' });
    return content.result();
  }

  /** @this {any} @param {string} code @param {string} file */
  async function transform(code, file) {
    const content = Object.assign(new Content(plugins, contextFor(options, this, file), file), { code, type: 'js' });
    await content.run('transformJSContent');
    if (has('transform'))
      content.take(await require('./babel-tree.js').transformBabelTree(content, inHookOrder(plugins, 'transform')));
    if (has('transformAST'))
      content.take(await require('./syntax-tree.js').transformTree(content, inHookOrder(plugins, 'transformAST')));
    const withView = content.changed && !current.request.building && withReboostHot(code, content.code);
    if (withView) content.take(withView);
    return content.result();
  }

  /** @param {string} source @param {string} importer */
  async function resolveId(source, importer) {
    for (const plugin of inHookOrder(plugins, 'resolve')) {
      const found = await callHook(plugin, 'resolve', plugin, [source, importer.replace(/\?.*/s, '')], importer);
      if (found) return found;
    }
    return undefined;
  }

  const transformers = () =>
    plugins.filter((plugin) => [...MODULE_HOOKS, ...SCRIPT_HOOKS].some((hook) => plugin[hook]));
  const getCacheKey = () =>
    JSON.stringify([
      options.mode,
      // Reboost keeps a cache for each root, so scripts that share a folder may use one key for different plugins.
      path.relative(current.request.folder, options.rootDir).replaceAll('\\', '/'),
      missingPlugins(),
      transformers().map((plugin) => [nameOf(plugin), plugin.getCacheKey({ serializeObject })]),
    ]);
  const missingPlugins = () => ['css', 'ts'].flatMap((type) => missingPlugin({ type, plugins }, options) ?? []);
  return {
    name: 'reboost',
    get resolveId() {
      return has('resolve') && { order: 'pre', handler: resolveId };
    },
    get load() {
      if (has(...MODULE_HOOKS)) return { order: 'pre', filter: PLAIN_FILE, handler: load };
      return missingPlugins().length > 0 && { order: 'pre', filter: { id: /\.(css|jsx|tsx?)$/ }, handler: load };
    },
    get transform() {
      return has(...SCRIPT_HOOKS) && { order: 'post', filter: PLAIN_FILE, handler: transform };
    },
    get getCacheKey() {
      return transformers().every((plugin) => plugin.getCacheKey) ? getCacheKey : undefined;
    },
  };
}

module.exports = { asOnePlugin };
