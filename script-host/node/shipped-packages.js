// Lets the host's scripts, and no others, require the packages that ship with Hearth. Load it before those scripts.
const path = require('node:path');

const Module = /** @type {any} */ (require('node:module'));
const HOST = path.join(__dirname, '..', path.sep);
const PACKAGES = path.join(HOST, '../engines/tools/node_modules');
const nodeModulePaths = Module._nodeModulePaths;

// NODE_PATH would offer these packages to a project's plugins too, and would put a project's own copies first.
Module._nodeModulePaths = (/** @type {string} */ folder) => {
  const paths = nodeModulePaths.call(Module, folder);
  return path.join(folder, path.sep).startsWith(HOST) && paths[0] !== PACKAGES ? [PACKAGES, ...paths] : paths;
};
