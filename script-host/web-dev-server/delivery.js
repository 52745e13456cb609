// A request's way through the hooks: `serve` or a file, `resolveMimeType`, `transform`, then the imports.
const path = require('node:path');
const { statsOf } = require('../modules/files.js');
const { callHook, inHookOrder } = require('../plugins/hooks.js');
const { gateway } = require('../server/gateway.js');
const { inject } = require('../server/html.js');
const { sendFile } = require('../server/koa.js');
const { toRegExps } = require('../vite/filter.js');
const { withResolvedImports } = require('./imports.js');
const { fileOf, reached } = require('./locations.js');
const { SOCKET_MODULE, socketModule } = require('./web-sockets.js');

const TEXT_TYPES = ['text/*', 'js', 'json', 'svg', 'xml'];

class Delivery {
  /** What `transform` made of a body, until any file changes. @type {Map<string, { input: unknown, body: unknown, headers: object }>} */
  #transformed = new Map();
  /** @type {Set<string>} */
  #served = new Set();

  /** @param {any} options @param {any[]} plugins @param {any} server Vite's server object */
  constructor(options, plugins, server) {
    this.options = options;
    this.plugins = plugins;
    this.server = server;
    this.mimeTypes = Object.entries(options.mimeTypes).map(([glob, type]) => ({
      pattern: toRegExps(glob, options.rootDir)[0],
      type,
    }));
    server.watcher.on('all', () => {
      this.#transformed.clear();
      if (options.watch) server.ws.send({ type: 'full-reload' });
    });
  }

  /** @type {import('../server/koa.js').Middleware} */
  withinBase = (context, next) => {
    const { basePath } = this.options;
    if (context.path === this.server.clientPath) return undefined;
    if (context.path === SOCKET_MODULE) {
      Object.assign(context, { body: socketModule(this.server.clientPath), type: 'js' });
      return undefined;
    }
    if (basePath && context.url.startsWith(`${basePath}/`)) context.url = context.url.slice(basePath.length);
    return next();
  };

  /** @type {import('../server/koa.js').Middleware} */
  respond = async (context) => {
    const { appIndex } = this.options;
    // Taken before the page is read, so that it is told of every change after that.
    const position = context.get('accept').includes('html') ? (await gateway.ask('position')).position : undefined;
    const isRoute =
      context.method === 'GET' && !path.extname(context.path) && /html|\*\/\*/.test(context.get('accept'));
    if (!(await this.#serve(context)) && appIndex && isRoute && context.path.startsWith(path.posix.dirname(appIndex))) {
      context.url = appIndex;
      await this.#serve(context);
    }
    if (context.body === undefined) {
      context.status = 404;
      return;
    }
    await this.#resolveMimeType(context);
    if (Buffer.isBuffer(context.body) && context.response.is(TEXT_TYPES))
      context.body = context.body.toString().replace(/^\uFEFF/, '');
    await this.#transform(context);
    if (typeof context.body !== 'string') return;
    context.body = await withResolvedImports(context, this.options, this.plugins);
    const wantsSocket = this.plugins.some((plugin) => plugin.injectWebSocket);
    if (
      context.response.is('html') &&
      (this.options.watch || wantsSocket) &&
      /<(!doctype|html|head|body)/i.test(context.body)
    ) {
      context.body = inject(context.body, [
        {
          tag: 'script',
          attrs: { type: 'module', src: this.server.clientPath, 'data-hearth': position },
          injectTo: 'head',
        },
        ...(wantsSocket ? [{ tag: 'script', attrs: { type: 'module', src: SOCKET_MODULE }, injectTo: 'head' }] : []),
      ]);
    }
  };

  /** @param {string} hook @param {any} context */
  async #firstAnswer(hook, context) {
    for (const plugin of inHookOrder(this.plugins, hook)) {
      const answer = await callHook(plugin, hook, plugin, [context], context.path);
      if (answer !== undefined && answer !== null) return answer;
    }
    return undefined;
  }

  /** Whether there now is a body. @param {any} context */
  async #serve(context) {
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
    if (!this.#served.has(file)) this.server.watcher.add(file);
    this.#served.add(file);
    await sendFile(context, file, reached.has(file));
    return true;
  }

  /** @param {any} context */
  async #resolveMimeType(context) {
    const file = fileOf(this.options.rootDir, context.path) ?? '';
    const answer =
      (await this.#firstAnswer('resolveMimeType', context)) ??
      this.mimeTypes.find(({ pattern }) => pattern.test(file))?.type;
    if (answer) context.type = answer.type ?? answer;
  }

  /** @param {any} context */
  async #transform(context) {
    const keys = [context.url];
    for (const plugin of inHookOrder(this.plugins, 'transformCacheKey'))
      keys.push(await callHook(plugin, 'transformCacheKey', plugin, [context], context.path));
    const input = context.body;
    const known = this.#transformed.get(keys.join());
    if (known && known.input === input) {
      context.set(known.headers);
      context.body = known.body;
      return;
    }
    let mayKeep = typeof input === 'string';
    for (const plugin of inHookOrder(this.plugins, 'transform')) {
      const result = await callHook(plugin, 'transform', plugin, [context], context.path);
      const {
        body = context.body,
        headers = {},
        transformCache = true,
      } = typeof result === 'string' ? { body: result } : (result ?? {});
      Object.assign(context, { body }).set(headers);
      mayKeep &&= transformCache;
    }
    if (mayKeep) this.#transformed.set(keys.join(), { input, body: context.body, headers: context.response.headers });
  }
}

module.exports = { Delivery };
