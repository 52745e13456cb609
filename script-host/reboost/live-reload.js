// Keeps the pages of the content servers up to date with the files that those have sent.
const { gateway } = require('../server/gateway.js');
const { inject } = require('../server/html.js');
const { sendFile } = require('../server/koa.js');
const { session } = require('./session.js');

class LiveReload {
  /** The addresses under which each file was sent. @type {Map<string, Set<string>>} */
  #served = new Map();

  /** @param {any} server Vite's server object */
  constructor(server) {
    this.server = server;
    server.watcher.on('all', (/** @type {string} */ event, /** @type {string} */ file) => {
      const urls = this.#served.get(file);
      if (!urls) return;
      if (event === 'unlink' || !file.endsWith('.css')) server.ws.send({ type: 'full-reload' });
      else server.ws.send({ type: 'linked-sheets', urls: [...urls], timestamp: Date.now() });
    });
  }

  /** A page gets the client by a tag of its own, so that it hears of a fault in its entry. @param {any} context @param {string} file @param {boolean} isApart */
  async send(context, file, isApart) {
    const isPage = /\.html?$/.test(file) && context.get('accept').includes('html');
    // Taken before the page is read, so that it is told of every change after that.
    const position = isPage ? (await gateway.ask('position')).position : undefined;
    await sendFile(context, file);
    if (!this.#served.has(file)) this.server.watcher.add(file);
    this.#served.set(file, (this.#served.get(file) ?? new Set()).add(context.origin + context.path));
    if (!isPage) return;
    const src = (isApart ? (await session.running).proxyServer : '') + this.server.clientPath;
    const tag = { tag: 'script', attrs: { type: 'module', src, 'data-hearth': position }, injectTo: 'head' };
    // Latin-1 gives every byte back as it was, whatever the page's encoding.
    context.body = Buffer.from(inject(context.body.toString('latin1'), [tag]), 'latin1');
  }
}

module.exports = { LiveReload };
