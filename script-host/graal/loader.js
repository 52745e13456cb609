// `require` for GraalJS. An ES module is turned into CommonJS by esbuild, which keeps its bindings live.
const path = require('node:path');
const { Fault } = require('../faults.js');
const { Resolver, ancestors } = require('../modules/resolve.js');
const { STAND_INS } = require('../modules/stand-ins.js');
const { namespaceOf } = require('../platform.js');
const { builtIn, isBuiltin } = require('./built-ins/index.js');

const { files, cache, evaluate } = /** @type {any} */ (globalThis).hearthBoot;

const HOST = path.dirname(__dirname);
const TOOLS = path.join(HOST, '../engines/tools');
const NEEDS_NODE = 'install Node and put it on the PATH (or pass --engine node); Hearth then runs it there.';
const TO_COMMONJS = [
  '--format=cjs',
  '--platform=node',
  '--supported:dynamic-import=false',
  '--define:import.meta=__meta',
];
const resolvers = { require: new Resolver(['node', 'require']), import: new Resolver(['node', 'import']) };
/** @type {Map<string, string>} */
const resolved = new Map();
/** @type {Map<string, boolean>} */
const moduleFolders = new Map();

/** @param {string} specifier @param {string} folder @param {'require' | 'import'} kind */
function resolve(specifier, folder, kind) {
  const key = `${kind} ${folder} ${specifier}`;
  // The host's own scripts take their packages from those that ship with Hearth.
  const from = `${folder}/`.startsWith(`${HOST}/`) && !specifier.startsWith('.') ? TOOLS : folder;
  const file = resolved.get(key) ?? STAND_INS.get(specifier) ?? resolvers[kind].resolve(specifier, from);
  if (!file)
    throw Object.assign(new Error(`Cannot find module '${specifier}' from ${folder}`), { code: 'MODULE_NOT_FOUND' });
  resolved.set(key, file);
  return file;
}

/** @param {string} file */
function isEsModule(file) {
  if (!file.endsWith('.js')) return file.endsWith('.mjs');
  const folder = path.dirname(file);
  if (!moduleFolders.has(folder)) {
    const manifest = ancestors(folder)
      .map((above) => `${above}/package.json`)
      .find((name) => files.kind(name));
    moduleFolders.set(folder, manifest !== undefined && /"type"\s*:\s*"module"/.test(files.readText(manifest)));
  }
  return moduleFolders.get(folder);
}

/** @param {string} file */
function packageOf(file) {
  return /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? file;
}

/** @param {string} file */
function asCommonJs(file) {
  try {
    const { code } = require('../channel.js').askAndWait('esbuild', { file, flags: TO_COMMONJS });
    // Here `require` already gives a namespace, as `import` would.
    return `"use strict";${code.replace('var __toESM = ', 'var __toESM = (namespace) => namespace, __unused = ')}`;
  } catch (error) {
    throw new Fault(`GraalJS cannot load ${packageOf(file)}: ${/** @type {Error} */ (error).message}`, {
      fix: NEEDS_NODE,
    });
  }
}

/** @param {string} file */
function requireFile(file) {
  if (cache[file]) return cache[file].exports;
  if (file.endsWith('.node')) {
    throw new Fault(`${packageOf(file)} is a native add-on, which GraalJS cannot load`, { fix: NEEDS_NODE });
  }
  const module = { id: file, filename: file, exports: {}, children: [], paths: [] };
  cache[file] = module;
  try {
    if (file.endsWith('.json')) module.exports = JSON.parse(files.readText(file));
    else run(file, module);
  } catch (error) {
    delete cache[file];
    throw explained(error);
  }
  return module.exports;
}

/** Packages with a native add-on catch the first failure, and throw their own with it as the cause. @param {any} error */
function explained(error) {
  for (let cause = error; cause; cause = cause.cause) if (cause instanceof Fault) return cause;
  return error;
}

/** @param {string} file @param {{ exports: object }} module */
function run(file, module) {
  const folder = path.dirname(file);
  /** @type {Record<string, unknown>} */
  const scope = { module, exports: module.exports, require: createRequire(file), __filename: file, __dirname: folder };
  const load = (/** @type {string} */ specifier) =>
    isBuiltin(specifier) ? namespaceOf(builtIn(specifier)) : importFile(resolve(String(specifier), folder, 'import'));
  let code;
  if (isEsModule(file)) {
    const { pathToFileURL } = builtIn('url');
    const resolveUrl = (/** @type {string} */ specifier) => pathToFileURL(resolve(specifier, folder, 'import')).href;
    scope.require = load;
    scope.__meta = { url: pathToFileURL(file).href, filename: file, dirname: folder, resolve: resolveUrl };
    code = asCommonJs(file);
  } else {
    code = files.readText(file);
  }
  evaluate(file, code, scope).apply(module.exports, Object.values(scope));
}

/** @param {string} file */
function importFile(file) {
  const exported = requireFile(file);
  return isEsModule(file) ? exported : namespaceOf(exported);
}

/** @param {string | URL} from a file or its URL */
function createRequire(from) {
  const file = String(from).startsWith('file:') ? builtIn('url').fileURLToPath(from) : String(from);
  const folder = file.endsWith('/') ? file : path.dirname(file);
  const load = (/** @type {string} */ specifier) =>
    isBuiltin(specifier) ? builtIn(specifier) : requireFile(resolve(specifier, folder, 'require'));
  load.resolve = (/** @type {string} */ specifier, /** @type {{ paths?: string[] }} */ options) =>
    isBuiltin(specifier) ? specifier : resolve(specifier, options?.paths?.[0] ?? folder, 'require');
  return Object.assign(load, { cache, extensions: {} });
}

module.exports = { createRequire, importFile };
