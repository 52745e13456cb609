// A proxy rule's `bypass` and `configure`, as middleware that sees a request before the gateway's proxy does.
const { EventEmitter } = require('node:events');
const { log } = require('../channel.js');

/** Tells the gateway to serve the request itself; see the Java class BackEnds. */
const BYPASSED = 'x-hearth-bypassed';

/** @param {Record<string, any>} [rules] */
function hasFunctions(rules = {}) {
  return Object.values(rules ?? {}).some((rule) => rule?.bypass || rule?.configure);
}

/** @param {string} context @param {string} url */
function matches(context, url) {
  return context.startsWith('^') ? new RegExp(context).test(url) : url.startsWith(context);
}

/** What `configure` listens to. Of its events only `proxyReq` comes. @param {any} rule */
function eventsOf(rule) {
  const events = new EventEmitter();
  rule.configure?.(events, rule);
  for (const name of events.eventNames().filter((event) => event !== 'proxyReq')) {
    log('once', `Hearth does not honour a proxy's listener for the ${String(name)} event`);
  }
  return events;
}

/** The request on its way to the back end, whose headers can still be changed. @param {any} req @param {any} rule */
function outgoing(req, rule) {
  return {
    method: req.method,
    path: rule.rewrite?.(req.url) ?? req.url,
    getHeader: (/** @type {string} */ name) => req.headers[name.toLowerCase()],
    getHeaders: () => ({ ...req.headers }),
    setHeader(/** @type {string} */ name, /** @type {unknown} */ value) {
      req.headers[name.toLowerCase()] = [value].flat().join(', ');
    },
    removeHeader(/** @type {string} */ name) {
      delete req.headers[name.toLowerCase()];
    },
  };
}

/** @param {any} middlewares @param {Record<string, any>} rules */
function mount(middlewares, rules) {
  for (const [context, rule] of Object.entries(rules).filter((entry) => hasFunctions({ rule: entry[1] }))) {
    const events = eventsOf(rule);
    /** @param {any} req @param {any} res @param {() => void} next */
    const proxyRule = async (req, res, next) => {
      if (Object.keys(rules).find((other) => matches(other, req.url)) !== context) return next();
      const verdict = await rule.bypass?.(req, res, rule);
      if (res.finished) return;
      if (verdict === false) return res.writeHead(404).end();
      if (typeof verdict === 'string') {
        req.url = verdict;
        req.headers[BYPASSED] = 'true';
      } else {
        events.emit('proxyReq', outgoing(req, rule), req, res, rule);
      }
      next();
    };
    middlewares.use(Object.assign(proxyRule, { only: context.startsWith('^') ? '' : context }));
  }
}

/** No plugin if no rule has a function, so that such a config needs no engine. @param {any} config @param {any} env */
function proxyPlugins(config, env) {
  const rules = (env.isPreview && config.preview?.proxy) || config.server?.proxy;
  if (env.command !== 'serve' || !hasFunctions(rules)) return [];
  const hook = (/** @type {any} */ server) => mount(server.middlewares, rules);
  return [{ name: 'hearth:proxy', enforce: 'post', configureServer: hook, configurePreviewServer: hook }];
}

module.exports = { proxyPlugins };
