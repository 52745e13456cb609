// Once loaded, packages that import or require Vite or a framework's plugin get Hearth's stand-in, and the observer
// hears of every ES module that is loaded.
const { fileURLToPath, pathToFileURL } = require('node:url');
const { STAND_INS } = require('../modules/stand-ins.js');
const { noteCode, observer } = require('../observe/observer.js');

const Module = /** @type {any} */ (require('node:module'));
const urls = Object.fromEntries([...STAND_INS].map(([name, file]) => [name, pathToFileURL(file).href]));

/** @param {string} url */
function noteModule(url) {
  if (url.startsWith('file:')) noteCode(fileURLToPath(url));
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
  const { MessageChannel, receiveMessageOnPort } = require('node:worker_threads');
  const { port1: inbox, port2: port } = new MessageChannel();
  Module.register?.('./redirect-hooks.mjs', pathToFileURL(__filename), { data: { urls, port }, transferList: [port] });
  inbox.on('message', noteModule).unref();
  observer.collect = () => {
    for (let next = receiveMessageOnPort(inbox); next; next = receiveMessageOnPort(inbox)) noteModule(next.message);
  };
  const resolveFilename = Module._resolveFilename;
  Module._resolveFilename = (/** @type {string} */ specifier, /** @type {any[]} */ ...rest) =>
    STAND_INS.get(specifier) ?? resolveFilename.call(Module, specifier, ...rest);
}
