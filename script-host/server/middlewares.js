// `server.middlewares`: a Connect stack. What is added while `configureServer` runs comes before the built-in routes,
// and what the functions that it returns add comes after them.
const { announce, log } = require('../channel.js');
const { withStack } = require('../faults.js');
const { currentScope, within } = require('../observe/observer.js');
const { CONFIG } = require('../observe/owner.js');
const { awaitsAnswer, relayAnswer } = require('./built-in-answer.js');

/** @typedef {{ route: string, handle: any, except?: string, only?: string, owner?: import('../observe/owner.js').Owner }} Layer */

/** @type {Layer[]} */
const stack = [];
/** The built-in routes' place in the stack. @type {Layer} */
const BUILT_IN = { route: '', handle: function viteTransformMiddleware() {} };
/** @type {Map<number, import('./exchange.js').Response>} */
const open = new Map();

const middlewares = {
  stack,
  /** @param {any} route may be left out @param {any} [handle] */
  use(route, handle) {
    const [path, given] = typeof route === 'string' ? [route, handle] : ['', route];
    stack.push({
      route: path.replace(/\/$/, ''),
      handle: typeof given.handle === 'function' ? given.handle.bind(given) : given,
      except: given.except,
      only: given.only,
      owner: currentScope()?.owner,
    });
    return middlewares;
  },
};

function startLaterStack() {
  stack.push(BUILT_IN);
}

/** @param {boolean} early */
function layers(early) {
  const split = stack.indexOf(BUILT_IN);
  return early ? stack.slice(0, split) : stack.slice(split + 1);
}

/** The paths that requests must lie under to concern any layer. One after `!` concerns none. */
function routes() {
  const of = (/** @type {Layer[]} */ part) =>
    part.flatMap(({ route, except, only }) => (except ? [route, `!${except}`] : [only ?? route]));
  return { routesBefore: of(layers(true)), routesAfter: of(layers(false)) };
}

/**
 * Connect's rules: a layer sees the URL without its route, and one with four parameters sees only errors.
 * @param {Layer[]} remaining @param {any} req @param {any} res @param {(error?: unknown) => void} done @param {unknown} [error]
 */
function dispatch(remaining, req, res, done, error) {
  const path = req.url.replace(/\?.*/s, '').toLowerCase();
  const fits = (/** @type {Layer} */ { route, handle }) =>
    path.startsWith(route.toLowerCase()) &&
    /^[/.]?$/.test(path.charAt(route.length)) &&
    (handle.length === 4) === Boolean(error);
  const index = remaining.findIndex(fits);
  if (index < 0) return done(error);
  const { route, handle, owner = CONFIG } = remaining[index];
  const rest = req.url.slice(route.length);
  const slash = rest.startsWith('/') ? '' : '/';
  req.url = slash + rest;
  const next = (/** @type {unknown} */ failure) => {
    req.url = route + req.url.slice(slash.length);
    dispatch(remaining.slice(index + 1), req, res, done, failure);
  };
  announce(`the middleware ${handle.name || `for ${route || '/'}`}`);
  try {
    within({ owner }, () => (error ? handle(error, req, res, next) : handle(req, res, next)))?.catch?.(next);
  } catch (thrown) {
    next(thrown);
  }
}

/** @param {any} req @param {any} res @param {(error?: unknown) => void} done */
function dispatchEarly(req, res, done) {
  dispatch(layers(true), req, res, done);
}

/**
 * Answers with the head and the first part of a response, or with `passed` if the request is left to the gateway.
 * @param {import('./exchange.js').Head & { early: boolean }} head
 */
async function begin(head) {
  const { Request, Response } = require('./exchange.js');
  const req = new Request(head);
  const res = new Response(req);
  let passed = false;
  open.set(head.id, res);
  dispatch(layers(head.early), req, res, (error) => {
    if (error) {
      log('warn', `a plugin's middleware failed for ${head.url}: ${withStack(error)}`);
      res
        .writeHead(500, { 'content-type': 'text/plain' })
        .end("A plugin's middleware failed. The terminal has the details.");
    } else if (res.headersSent || res.finished) {
      return;
    } else if (head.early && awaitsAnswer(res)) {
      relayAnswer(req, res, head);
    } else {
      passed = true;
      res.abandon();
    }
  });
  let part;
  while (!passed && open.has(head.id) && !(part && res.headersSent)) part = await res.take(true);
  if (passed || part?.last) open.delete(head.id);
  return { ...res.head(), ...part, passed, url: req.url, requestHeaders: req.headers };
}

/** The next part of a response. @param {{ id: number }} exchange */
async function read({ id }) {
  const part = (await open.get(id)?.take(false)) ?? { chunk: '', last: true };
  if (part.last) open.delete(id);
  return part;
}

/** The client has gone. @param {{ id: number }} exchange */
function close({ id }) {
  const res = open.get(id);
  open.delete(id);
  if (!res) return;
  res.socket.writable = false;
  res.socket.emit('close');
  res.req.destroy();
  res.destroy();
  res.abandon();
}

module.exports = { middlewares, startLaterStack, routes, dispatchEarly, begin, read, close };
