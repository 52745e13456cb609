// A URL's way through the hooks: `serve` or a file, `resolveMimeType`, `transform`, then the imports.
const path = require('node:path');
const { statsOf } = require('../modules/files.js');
const { callHook, inHookOrder, nameOf } = require('../plugins/hooks.js');
const { Request, Response } = require('../server/exchange.js');
const { createApp } = require('../server/koa.js');
const { toRegExps } = require('../vite/filter.js');
const { withResolvedImports } = require('./imports.js');
const { fileOf } = require('./locations.js');

const TEXT_TYPES = ['text/*', 'js', 'json', 'svg', 'xml'];
/** Plugins that compile for the asking browser leave the code of one this new as it is. */
const NEWEST_BROWSER = 'Mozilla/5.0 AppleWebKit/537.36 (KHTML, like Gecko) Chrome/999.0.0.0 Safari/537.36';

class Pipeline {
  app = createApp();
  /** What `transform` made of a body, until any file changes. @type {Map<string, { input: unknown, body: unknown, headers: object }>} */
  #transformed = new Map();
  /** What the hooks have done for each request, for `--debug`. @type {WeakMap<object, string[]>} */
  #notes = new WeakMap();

  /** @param {any} options @param {(context: any, file: string) => unknown} send makes a file the body */
  constructor(options, send) {
    this.options = options;
    this.send = send;
    this.mimeTypes = Object.entries(options.mimeTypes).map(([glob, type]) => ({
      pattern: toRegExps(glob, options.rootDir)[0],
      type,
    }));
  }

  forget() {
    this.#transformed.clear();
  }

  /** The context of a request that no browser has made. @param {string} url */
  contextFor(url) {
    const headers = { host: 'localhost', accept: '*/*', 'user-agent': NEWEST_BROWSER };
    const req = new Request(/** @type {any} */ ({ method: 'GET', url, headers }));
    return this.app.createContext(req, new Response(req));
  }

  /** @param {any} context */
  notesOn(context) {
    const notes = this.#notes.get(context) ?? [];
    this.#notes.set(context, notes);
    return notes;
  }

  /** Whether there now is a body. @param {any} context */
  async serve(context) {
    const served = await this.#firstAnswer('serve', context);
    if (served !== undefined) {
      const {
        body,
        type = path.extname(context.path) || 'html',
        headers = {},
      } = typeof served === 'string' ? { body: served } : served;
      Object.assign(context, { body, type }).set({ 'cache-control': 'no-cache', ...headers });
      return true;
    }
    const named = ['GET', 'HEAD'].includes(context.method) ? fileOf(this.options.rootDir, context.path) : undefined;
    const file = named && [named, path.join(named, 'index.html')].find((candidate) => statsOf(candidate)?.isFile());
    if (!file) return false;
    this.notesOn(context).push(`the file ${path.relative(this.options.rootDir, file)}`);
    await this.send(context, file);
    return true;
  }

  /** Gives a body its type and its transforms, and leaves its imports as they were written. @param {any} context */
  async compile(context) {
    await this.#resolveMimeType(context);
    if (Buffer.isBuffer(context.body) && context.response.is(TEXT_TYPES))
      context.body = context.body.toString().replace(/^\uFEFF/, '');
    await this.#transformOnce(context, false);
    for (const plugin of inHookOrder(this.options.plugins, 'fileParsed'))
      await callHook(plugin, 'fileParsed', plugin, [context], context.path);
  }

  /** @param {any} context */
  async link(context) {
    if (typeof context.body !== 'string') return;
    context.body = await withResolvedImports(context, this.options.plugins, this.notesOn(context));
    await this.#transformOnce(context, true);
  }

  /** @param {string} hook @param {any} context */
  async #firstAnswer(hook, context) {
    for (const plugin of inHookOrder(this.options.plugins, hook)) {
      const answer = await callHook(plugin, hook, plugin, [context], context.path);
      if (answer === undefined || answer === null) continue;
      this.notesOn(context).push(`${hook} of ${nameOf(plugin)}`);
      return answer;
    }
    return undefined;
  }

  /** @param {any} context */
  async #resolveMimeType(context) {
    const file = fileOf(this.options.rootDir, context.path) ?? '';
    const answer =
      (await this.#firstAnswer('resolveMimeType', context)) ??
      this.mimeTypes.find(({ pattern }) => pattern.test(file))?.type;
    if (answer) context.type = answer.type ?? answer;
  }

  /**
   * The legacy plugin compiles imports away, so it alone runs after they have been resolved.
   * @param {any} context @param {boolean} isLinked
   */
  async #transformOnce(context, isLinked) {
    const plugins = this.options.plugins.filter((/** @type {any} */ { name }) => (name === 'legacy') === isLinked);
    if (inHookOrder(plugins, 'transform').length === 0) return;
    const keys = [isLinked, context.url];
    for (const plugin of inHookOrder(plugins, 'transformCacheKey'))
      keys.push(await callHook(plugin, 'transformCacheKey', plugin, [context], context.path));
    const input = context.body;
    const known = this.#transformed.get(keys.join());
    if (known && known.input === input) {
      this.notesOn(context).push('transforms (memory)');
      context.set(known.headers);
      context.body = known.body;
    } else if ((await this.#transform(context, plugins)) && typeof input === 'string') {
      this.#transformed.set(keys.join(), { input, body: context.body, headers: context.response.headers });
    }
  }

  /** Whether the result may be kept. @param {any} context @param {any[]} plugins */
  async #transform(context, plugins) {
    let mayKeep = true;
    for (const plugin of inHookOrder(plugins, 'transform')) {
      const result = await callHook(plugin, 'transform', plugin, [context], context.path);
      const {
        body,
        headers = {},
        transformCache = true,
      } = typeof result === 'string' ? { body: result } : (result ?? {});
      if (body !== undefined && body !== null) {
        this.notesOn(context).push(`transform of ${nameOf(plugin)}`);
        context.body = body;
      }
      context.set(headers);
      mayKeep &&= transformCache;
    }
    return mayKeep;
  }
}

module.exports = { Pipeline };
