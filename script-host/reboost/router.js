// The router that the earliest `setup` was given: koa-router's methods for paths with `:name` parts.

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'all'];

/** @param {string | RegExp} route */
function patternOf(route) {
  if (route instanceof RegExp) return route;
  const source = route
    .replace(/\/$/, '')
    .replace(/[^\w/:]/g, (character) => (character === '-' ? character : `\\${character}`))
    .replace(/:(\w+)/g, '(?<$1>[^/]+)');
  return new RegExp(`^${source}/?$`, 'i');
}

/** @param {any} app the Koa app that gets each route as middleware */
function routerOf(app) {
  /** @type {Record<string, Function>} */
  const router = {};
  for (const method of METHODS) {
    router[method] = (/** @type {string | RegExp} */ route, /** @type {any[]} */ ...handlers) => {
      const pattern = patternOf(route);
      const handle = require('koa-compose')(handlers);
      app.use((/** @type {any} */ context, /** @type {() => Promise<void>} */ next) => {
        const match = ['all', context.method.toLowerCase()].includes(method) && pattern.exec(context.path);
        if (!match) return next();
        const parts = Object.entries(match.groups ?? {});
        context.params = Object.fromEntries(parts.map(([name, value]) => [name, decodeURIComponent(value)]));
        return handle(context, next);
      });
      return router;
    };
  }
  return router;
}

module.exports = { routerOf };
