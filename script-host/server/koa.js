// Koa, for the two dialects whose plugins are written against it.
const fs = require('node:fs');
const path = require('node:path');
const { log } = require('../channel.js');
const { withStack } = require('../faults.js');
const { gateway } = require('./gateway.js');

/** @typedef {(context: any, next: () => Promise<void>) => any} Middleware */

function createApp() {
  const app = new (require('koa'))();
  return app.on('error', (/** @type {any} */ error, /** @type {any} */ context) => {
    if (!error.expose) log('warn', `${context?.path}: ${withStack(error)}`);
  });
}

/**
 * An app as Connect middleware. What neither its own middleware nor the rest answers is passed on.
 * @param {any} app @param {Middleware[]} first @param {Middleware[]} last
 */
function asConnect(app, first, last) {
  return function koa(/** @type {any} */ req, /** @type {any} */ res, /** @type {(() => void) | undefined} */ next) {
    const context = app.createContext(req, res);
    const { url } = req;
    app.handleRequest(context, async () => {
      await require('koa-compose')([...first, ...app.middleware, ...last])(context);
      if (!next || context.body !== undefined || context.response._explicitStatus || context.respond === false) return;
      context.respond = false;
      req.url = url;
      next();
    });
  };
}

/** The file that a URL's path names in a folder, unless it leads out of it. @param {string} folder @param {string} urlPath */
function fileAt(folder, urlPath) {
  try {
    const file = path.join(folder, decodeURIComponent(urlPath));
    return !file.includes('\0') && !path.relative(folder, file).startsWith('..') ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Asks the gateway's gate. @param {string} file @param {boolean} reached whether an import has led to it */
async function mayServe(file, reached) {
  return (await gateway.ask('mayServe', { file, reached })).allowed;
}

/** @param {any} context @param {string} file @param {boolean} [reached] */
async function sendFile(context, file, reached = false) {
  if (!(await mayServe(file, reached))) context.throw(403);
  context.type = path.extname(file);
  context.set('cache-control', 'no-cache');
  context.body = fs.readFileSync(file);
}

/** @param {any} context @param {() => Promise<void>} next */
async function withEtag(context, next) {
  await next();
  if (context.status !== 200 || !(typeof context.body === 'string' || Buffer.isBuffer(context.body))) return;
  context.etag = require('node:crypto').createHash('sha1').update(context.body).digest('hex');
  if (context.fresh) context.status = 304;
}

module.exports = { createApp, asConnect, fileAt, mayServe, sendFile, withEtag };
