// Reboost's content servers and its plugins' `setup`. The first server shares Hearth's port, beside the modules.
const fs = require('node:fs');
const path = require('node:path');
const { log } = require('../channel.js');
const { notHonoured } = require('../config/current.js');
const { platform } = require('../platform.js');
const { statsOf } = require('../modules/files.js');
const { escapeHtml } = require('../server/html.js');
const { asConnect, createApp, fileAt, withEtag } = require('../server/koa.js');
const { MODULES_BASE } = require('./defaults.js');
const { requestLog } = require('./file-options.js');
const { LiveReload } = require('./live-reload.js');
const { session } = require('./session.js');
const { setUp, stopAll } = require('./setup.js');

const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;
/** The content servers with ports of their own. @type {import('node:http').Server[]} */
const apart = [];

/** @param {any} context @param {string} folder @param {boolean} hidden */
function listFolder(context, folder, hidden) {
  const base = context.path.replace(/\/?$/, '/');
  const names = fs.readdirSync(folder).filter((name) => hidden || !name.startsWith('.'));
  const items = names.map((name) => {
    const slash = statsOf(path.join(folder, name))?.isDirectory() ? '/' : '';
    return `<li><a href="${escapeHtml(base + encodeURIComponent(name) + slash)}">${escapeHtml(name + slash)}</a></li>`;
  });
  context.type = 'html';
  context.body = `<!doctype html><title>${escapeHtml(base)}</title><ul>${items.join('')}</ul>`;
}

/** @typedef {(context: any, file: string) => Promise<void>} Send */

/** @param {any} options of one content server @param {Send} send @returns {import('../server/koa.js').Middleware} */
function staticContent({ root, basePath, extensions, hidden, index, serveIndex }, send) {
  const base = basePath.replace(/\/$/, '');
  return async (context) => {
    if (!['GET', 'HEAD'].includes(context.method) || !`${context.path}/`.startsWith(`${base}/`)) return;
    if (base && context.path === base) return context.redirect(`${base}/${context.search}`);
    const named = fileAt(root, context.path.slice(base.length));
    if (!named || (!hidden && /(^|[/\\])\./.test(path.relative(root, named)))) return;
    const candidates = [
      named,
      ...(extensions || []).map((/** @type {string} */ extension) => named + extension),
      path.join(named, index || ''),
    ];
    const file = candidates.find((candidate) => statsOf(candidate)?.isFile());
    if (file) await send(context, file);
    else if (serveIndex && statsOf(named)?.isDirectory()) listFolder(context, named, hidden);
  };
}

/** @param {any} app @param {any} options of its content server @param {Send} send */
function handlerOf(app, options, send) {
  // The entry files are written when the port is known, and a page must not come before them.
  const whenRunning = async (/** @type {unknown} */ _context, /** @type {Function} */ next) =>
    (await session.running) && next();
  return asConnect(
    app,
    [whenRunning, ...(options.etag ? [withEtag] : []), ...[options.middleware ?? []].flat()],
    [staticContent(options, send)],
  );
}

/** A further content server gets a port of its own, on loopback. @param {any} app @param {any} options @param {LiveReload} live @returns {Promise<string>} */
function listenApart(app, options, live) {
  const handle = handlerOf(app, options, (context, file) => live.send(context, file, true));
  const server = require('node:http').createServer((req, res) =>
    LOCAL_HOST.test(req.headers.host ?? '') ? handle(req, res, undefined) : res.writeHead(403).end(),
  );
  apart.push(server);
  return new Promise((resolve) => {
    server.once('error', () => server.listen(0, '127.0.0.1'));
    server.once('listening', () => resolve(`http://localhost:${Reflect.get(Object(server.address()), 'port')}`));
    server.listen(options.port ?? 0, '127.0.0.1');
  });
}

/** @param {any} options Reboost's @param {any[]} plugins Reboost's */
function contentServers(options, plugins) {
  const [first, ...others] = options.contentServer;
  const apps = options.contentServer.map(createApp);
  const proxyServer = createApp();
  if (others.length > 0 && platform.name !== 'node') notHonoured('a second content server without Node');
  if (others.some((/** @type {any} */ other) => other.proxy || other.open))
    notHonoured('proxy and open on any content server but the first');

  /** @param {string} origin @param {LiveReload} live */
  async function listening(origin, live) {
    const urls = first ? [origin] : [];
    for (const [i, other] of platform.name === 'node' ? others.entries() : [])
      urls.push(await listenApart(apps[i + 1], other, live));
    for (const [i, url] of urls.entries())
      log('info', `${options.contentServer[i].name ?? 'Content server'}: ${url}${options.contentServer[i].basePath}`);
    const stop = () => require('../plugins/start.js').stop();
    const addresses = urls.map((url, i) => url + options.contentServer[i].basePath.replace(/\/$/, ''));
    session.listen({
      stop,
      proxyServer: origin,
      contentServer: first && { ...addresses.map((local) => ({ local })), local: addresses[0], external: undefined },
      contentServers: addresses.map((local) => ({ local })),
    });
  }

  return {
    name: 'reboost:content',
    watchesOwnFiles: true,
    async configureServer(/** @type {any} */ server) {
      const live = new LiveReload(server);
      await setUp(options, plugins, proxyServer, apps);
      if (options.log.responseTime || options.log.watchList) proxyServer.use(requestLog(options));
      if (proxyServer.middleware.length > 0) server.middlewares.use(asConnect(proxyServer, [], []));
      if (first)
        server.middlewares.use(
          Object.assign(
            handlerOf(apps[0], first, (context, file) => live.send(context, file, false)),
            {
              except: proxyServer.middleware.length > 0 ? undefined : MODULES_BASE,
            },
          ),
        );
      server.httpServer.once('listening', () => listening(new URL(server.resolvedUrls.local[0]).origin, live));
    },
    async buildEnd() {
      for (const server of apart.splice(0)) server.close().closeAllConnections();
      await stopAll(plugins);
    },
  };
}

module.exports = { contentServers };
