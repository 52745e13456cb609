// Once loaded, packages that import or require Vite or a framework's plugin get Hearth's stand-in.
const { pathToFileURL } = require('node:url');
const { STAND_INS } = require('../modules/stand-ins.js');

const Module = /** @type {any} */ (require('node:module'));
const urls = Object.fromEntries([...STAND_INS].map(([name, file]) => [name, pathToFileURL(file).href]));

if (Module.registerHooks) {
  Module.registerHooks({
    resolve: (/** @type {string} */ specifier, /** @type {any} */ context, /** @type {Function} */ next) =>
      Object.hasOwn(urls, specifier) ? { url: urls[specifier], shortCircuit: true } : next(specifier, context),
  });
} else {
  Module.register?.('./redirect-hooks.mjs', pathToFileURL(__filename), { data: urls });
  const resolveFilename = Module._resolveFilename;
  Module._resolveFilename = (/** @type {string} */ specifier, /** @type {any[]} */ ...rest) =>
    STAND_INS.get(specifier) ?? resolveFilename.call(Module, specifier, ...rest);
}
