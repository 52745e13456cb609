// Node's own modules on GraalJS, each loaded on first use.
const path = require('node:path');
const { Fault } = require('../../faults.js');

/** These can be imported, as many packages do without need, and say what is wrong once they are used. */
const ABSENT = [
  'child_process',
  'cluster',
  'dgram',
  'dns',
  'dns/promises',
  'http2',
  'https',
  'inspector',
  'readline',
  'tls',
  'v8',
  'worker_threads',
  'zlib',
  'stream/promises',
  'stream/web',
  'diagnostics_channel',
];

/** @param {string} name @param {object} [present] */
function absent(name, present = {}) {
  const refusal = (/** @type {string} */ member) =>
    function refuse() {
      const fix = 'install Node and put it on the PATH (or pass --engine node); Hearth then runs it there.';
      throw new Fault(`GraalJS has no ${member} in node:${name}`, { fix });
    };
  const isProbe = (/** @type {string | symbol} */ key) =>
    typeof key === 'symbol' || ['then', '__esModule'].includes(key);
  return new Proxy(present, {
    get: (known, key) => (key in known || isProbe(key) ? Reflect.get(known, key) : refusal(String(key))),
  });
}

/** The slash asks for the npm package of that name. @type {Record<string, () => any>} */
const MODULES = {
  ...Object.fromEntries(ABSENT.map((name) => [name, () => absent(name)])),
  assert: () => require('assert/'),
  // Packages check for its classes before they use them.
  async_hooks: () => ({}),
  buffer: () => require('./buffer.js'),
  console: () => console,
  constants: () => builtIn('fs').constants,
  crypto: () => absent('crypto', require('./crypto.js')),
  events: () => require('events/'),
  fs: () => require('./fs.js'),
  'fs/promises': () => builtIn('fs').promises,
  http: () => absent('http', require('./http.js')),
  module: () => require('./module.js'),
  net: () =>
    absent('net', { isIP: (/** @type {string} */ host) => (/^[\d.]+$/.test(host) ? 4 : host.includes(':') ? 6 : 0) }),
  os: () => require('./os.js'),
  path: () => Object.assign(path, { win32: { ...path, sep: '\\' }, toNamespacedPath: String }),
  'path/posix': () => builtIn('path'),
  perf_hooks: () => ({ performance }),
  process: () => process,
  querystring: () => require('querystring-es3'),
  stream: () => require('./stream.js'),
  string_decoder: () => require('string_decoder/'),
  timers: () => require('../event-loop.js').timerFunctions,
  'timers/promises': () => ({
    setTimeout: (delay = 0, /** @type {unknown} */ value) => new Promise((done) => setTimeout(done, delay, value)),
  }),
  tty: () => ({ isatty: () => false }),
  url: () => require('./url.js'),
  util: () => require('./util.js'),
  vm: () => absent('vm', { runInThisContext }),
};

/** @param {string} script @param {{ filename?: string }} [options] */
function runInThisContext(script, options) {
  return /** @type {any} */ (globalThis).load({ name: options?.filename ?? 'script', script });
}

/** @type {Map<string, any>} */
const loaded = new Map();

/** @param {string} specifier */
function isBuiltin(specifier) {
  return Object.hasOwn(MODULES, String(specifier).replace(/^node:/, ''));
}

/** @param {string} specifier */
function builtIn(specifier) {
  const name = specifier.replace(/^node:/, '');
  if (!loaded.has(name)) loaded.set(name, MODULES[name]());
  return loaded.get(name);
}

module.exports = { builtIn, isBuiltin, builtinModules: Object.keys(MODULES) };
