// The dev server of a Web Dev Server project: a Koa app around the pipeline, with the watcher and the socket.
const path = require('node:path');
const { log } = require('../channel.js');
const { withStack } = require('../faults.js');
const { callEach } = require('../plugins/hooks.js');
const { gateway } = require('../server/gateway.js');
const { inject } = require('../server/html.js');
const { asConnect, sendFile, withEtag } = require('../server/koa.js');
const { httpServerOver } = require('./http-server.js');
const { reached } = require('./locations.js');
const { Pipeline } = require('./pipeline.js');
const { startPlugins } = require('./start.js');
const { SOCKET_MODULE, socketModule, webSocketsOver } = require('./web-sockets.js');

class Delivery {
  /** @type {Set<string>} */
  #served = new Set();

  /** @param {any} options @param {any} server Vite's server object */
  constructor(options, server) {
    this.options = options;
    this.server = server;
    this.pipeline = new Pipeline(options, (context, file) => {
      if (!this.#served.has(file)) server.watcher.add(file);
      this.#served.add(file);
      return sendFile(context, file, reached.has(file));
    });
    server.watcher.on('all', () => {
      this.pipeline.forget();
      if (options.watch) server.ws.send({ type: 'full-reload' });
    });
  }

  /** As in Web Dev Server, plugins start once the port is known. Requests wait for them. */
  mount() {
    const { options, server, pipeline } = this;
    const handle = asConnect(pipeline.app, [withEtag, this.#withinBase, ...options.middleware], [this.#respond]);
    const http = httpServerOver(server.httpServer, handle);
    const webSockets = webSocketsOver(server.ws);
    const failure = new Promise((listening) => server.httpServer.once('listening', listening))
      .then(async () => {
        options.port = http.address().port;
        await startPlugins(pipeline, { server: http, fileWatcher: server.watcher, webSockets });
        http.emit('listening');
      })
      .catch((error) => {
        log('warn', withStack(error));
        return error;
      });
    const request = async (/** @type {any} */ req, /** @type {any} */ res, /** @type {Function} */ next) => {
      const error = await failure;
      if (error || req.url.startsWith(server.clientPath)) return next(error);
      http.emit('request', req, res);
    };
    server.middlewares.use(request);
  }

  /** @type {import('../server/koa.js').Middleware} */
  #withinBase = (context, next) => {
    const { basePath } = this.options;
    if (basePath && context.url.startsWith(`${basePath}/`)) context.url = context.url.slice(basePath.length);
    if (context.path !== SOCKET_MODULE) return next();
    return Object.assign(context, { body: socketModule(this.server.clientPath), type: 'js' });
  };

  /** @type {import('../server/koa.js').Middleware} */
  #respond = async (context) => {
    const { pipeline, options } = this;
    const { appIndex } = options;
    const accept = context.get('accept');
    // Taken before the page is read, so that it is told of every change after that.
    const position = accept.includes('html') ? (await gateway.ask('position')).position : undefined;
    const isRoute =
      context.method === 'GET' && !path.extname(context.path) && /html|\*\/\*/.test(accept) && !/json/.test(accept);
    if (
      !(await pipeline.serve(context)) &&
      appIndex &&
      isRoute &&
      context.path.startsWith(path.posix.dirname(appIndex))
    ) {
      context.url = appIndex;
      await pipeline.serve(context);
    }
    if (context.body === undefined) return;
    await pipeline.compile(context);
    await pipeline.link(context);
    this.#addClient(context, position);
    log('debug', [`${context.originalUrl} is made from`, ...pipeline.notesOn(context)].join('\n  '));
  };

  /** @param {any} context @param {string | undefined} position */
  #addClient(context, position) {
    const { watch, plugins, injectWebSocket } = this.options;
    const wantsSocket =
      injectWebSocket !== false && plugins.some((/** @type {any} */ plugin) => plugin.injectWebSocket);
    const isPage = context.response.is('html') && typeof context.body === 'string';
    if (!isPage || !(watch || wantsSocket) || !/<(!doctype|html|head|body)/i.test(context.body)) return;
    const scripts = [
      { src: this.server.clientPath, 'data-hearth': position },
      ...(wantsSocket ? [{ src: SOCKET_MODULE }] : []),
    ];
    context.body = inject(
      context.body,
      scripts.map((attrs) => ({ tag: 'script', attrs: { type: 'module', ...attrs }, injectTo: 'head' })),
    );
  }
}

/** @param {any} options */
function deliveryPlugin(options) {
  return {
    name: 'web-dev-server',
    ownDelivery: true,
    configureServer: (/** @type {any} */ server) => new Delivery(options, server).mount(),
    buildEnd: () => callEach(options.plugins, 'serverStop', (plugin) => plugin, []),
  };
}

module.exports = { deliveryPlugin };
