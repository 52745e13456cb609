// Once loaded, packages that import or require Vite or a framework's plugin get Hearth's stand-in, and the observer
// hears of every ES module that is loaded.
const { fileURLToPath, pathToFileURL } = require('node:url');
const { STAND_INS } = require('../modules/stand-ins.js');
const { noteCode, observer } = require('../observe/observer.js');
const { hookLoader } = require('./loader-internals.js');

const Module = /** @type {any} */ (require('node:module'));
const urls = Object.fromEntries([...STAND_INS].map(([name, file]) => [name, pathToFileURL(file).href]));

/** Tailwind's hook only passes an `id` in a query on to further imports, but it moves every import to a thread. */
const NEEDS_ID = /@tailwindcss\/node\/dist\/esm-cache\.loader\.mjs$/;
/** @type {(() => void)[]} */
const postponed = [];

/** @param {string} url */
function noteModule(url) {
  if (url.startsWith('file:')) noteCode(fileURLToPath(url));
}

/** @param {string} specifier */
function standInFor(specifier) {
  if (postponed.length > 0 && specifier.includes('?id=')) for (const register of postponed.splice(0)) register();
  return Object.hasOwn(urls, specifier) ? urls[specifier] : undefined;
}

function postponeTailwindsHook() {
  const { register } = Module;
  Module.register = (/** @type {any[]} */ ...args) =>
    NEEDS_ID.test(String(args[0])) ? void postponed.push(() => register(...args)) : register(...args);
  Module.syncBuiltinESMExports();
}

function hookOnThread() {
  const { MessageChannel, receiveMessageOnPort } = require('node:worker_threads');
  const { port1: inbox, port2: port } = new MessageChannel();
  Module.register?.('./redirect-hooks.mjs', pathToFileURL(__filename), { data: { urls, port }, transferList: [port] });
  inbox.on('message', noteModule).unref();
  observer.collect = () => {
    for (let next = receiveMessageOnPort(inbox); next; next = receiveMessageOnPort(inbox)) noteModule(next.message);
  };
}

if (Module.registerHooks) {
  Module.registerHooks({
    resolve(/** @type {string} */ specifier, /** @type {any} */ context, /** @type {Function} */ next) {
      if (Object.hasOwn(urls, specifier)) return { url: urls[specifier], shortCircuit: true };
      const resolved = next(specifier, context);
      noteModule(resolved.url);
      return resolved;
    },
  });
} else {
  if (hookLoader(standInFor, noteModule)) postponeTailwindsHook();
  else hookOnThread();
  const resolveFilename = Module._resolveFilename;
  Module._resolveFilename = (/** @type {string} */ specifier, /** @type {any[]} */ ...rest) =>
    STAND_INS.get(specifier) ?? resolveFilename.call(Module, specifier, ...rest);
}
