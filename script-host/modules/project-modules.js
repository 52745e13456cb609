// Runs a project's own scripts (configs and what they import), in TypeScript or JavaScript and of either module kind,
// the same on both engines. Each loader starts empty, so an edited file is never taken from a cache.
const { createRequire, isBuiltin } = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const vm = require('node:vm');
const { askAndWait } = require('../channel.js');
const { Fault, registerSourceMap } = require('../faults.js');
const { loadPackage } = require('../grades/origins.js');
const { unobserved } = require('../observe/observer.js');
const { refuseServerRendering } = require('../frameworks/server-rendering.js');
const { namespaceOf, platform } = require('../platform.js');
const { ESBUILD_FLAGS, toFunctionBody } = require('./function-body.js');
const { Resolver } = require('./resolve.js');
const { STAND_INS } = require('./stand-ins.js');

/** @type {Record<string, string>} */
const LOADERS = { '.ts': 'ts', '.mts': 'ts', '.cts': 'ts', '.tsx': 'tsx', '.jsx': 'jsx', '.json': 'json' };
const PURE_BUILT_INS = ['path', 'path/posix', 'url', 'buffer', 'assert', 'events', 'querystring'];
const UNREPEATABLE = /\b(?:Date|Temporal|Intl|fetch|performance|crypto|Math\.random|global(?:This)?\.process)\b/;

/** @typedef {{ namespace: any, isCommonJs: boolean, done?: Promise<void> }} Loaded */

class ProjectModules {
  /** @type {Map<string, Loaded>} */
  #loaded = new Map();
  #trace;

  /** @param {import('./trace.js').Trace} trace */
  constructor(trace) {
    this.#trace = trace;
  }

  /** The default export, or `module.exports`. @param {string} file */
  async defaultExport(file) {
    const { default: value } = await this.import(file, file);
    return value?.__esModule ? value.default : value;
  }

  /** @param {string} file @returns {string} */
  readText(file) {
    return this.#trace
      .fileSystem()
      .readFileSync(file, 'utf8')
      .replace(/^\uFEFF/, '');
  }

  /** @param {string} specifier @param {string} importer @returns {Promise<any>} */
  async import(specifier, importer) {
    const provided = this.#provided(specifier);
    if (provided) return namespaceOf(provided);
    const file = this.#resolve(specifier, importer, 'import');
    if (this.#enterPackage(specifier, file)) {
      return loadPackage(packageName(specifier), file, () => platform.importFile(file));
    }
    // One that is already there may be waiting for this importer, so only its first importer waits for it.
    if (!this.#loaded.has(file)) await this.#run(file, true).done;
    return this.#namespace(file);
  }

  /** @param {string} specifier @param {string} importer */
  #require(specifier, importer) {
    const provided = this.#provided(specifier);
    if (provided) return provided;
    const file = this.#resolve(specifier, importer, 'require');
    if (this.#enterPackage(specifier, file)) {
      return loadPackage(packageName(specifier), file, () => createRequire(importer)(file));
    }
    const { namespace, isCommonJs } = this.#loaded.get(file) ?? this.#run(file, false);
    return isCommonJs ? namespace.default : Object.defineProperty(namespace, '__esModule', { value: true });
  }

  /** @param {string} file */
  #namespace(file) {
    const { namespace, isCommonJs } = /** @type {Loaded} */ (this.#loaded.get(file));
    return isCommonJs ? namespaceOf(namespace.default) : namespace;
  }

  /** @param {string} specifier */
  #provided(specifier) {
    refuseServerRendering(specifier);
    const standIn = STAND_INS.get(specifier);
    if (standIn) return require(standIn);
    if (!isBuiltin(specifier)) return undefined;
    const name = specifier.replace(/^node:/, '');
    if (name === 'process') return this.#trace.process;
    if (name === 'fs' || name === 'fs/promises') return this.#trace.fileSystem(require(specifier));
    if (!PURE_BUILT_INS.includes(name)) this.#trace.unrepeatable = true;
    return require(specifier);
  }

  /** @param {string} specifier @param {string} importer @param {string} condition */
  #resolve(specifier, importer, condition) {
    const resolve = (/** @type {string} */ kind) =>
      unobserved(() => new Resolver(['node', kind], this.#trace.observe).resolve(specifier, path.dirname(importer)));
    const file = resolve(condition) ?? resolve(condition === 'import' ? 'require' : 'import');
    if (file) return file;
    const fix = /^[./]/.test(specifier)
      ? 'correct the path, or create the file.'
      : `run: npm install -D ${packageName(specifier)}`;
    throw Object.assign(new Fault(`cannot find "${specifier}"`, { file: importer, fix }), { code: 'MODULE_NOT_FOUND' });
  }

  /** Whether the file is left to the engine's own loader. @param {string} specifier @param {string} file */
  #enterPackage(specifier, file) {
    if (!/[/\\]node_modules[/\\]/.test(file) || /\.(json|[cm]?tsx?)$/.test(file)) return false;
    this.#trace.packages.add(packageName(specifier));
    platform.redirectPackages();
    return true;
  }

  /** @param {string} file @param {boolean} mayWait */
  #run(file, mayWait) {
    this.#trace.observe(file, 'CONTENT');
    const loader = LOADERS[path.extname(file)] ?? 'js';
    const { code, map } = askAndWait('esbuild', { file, flags: [...ESBUILD_FLAGS, `--loader=${loader}`] });
    if (loader !== 'json' && UNREPEATABLE.test(code)) this.#trace.unrepeatable = true;
    registerSourceMap(file, map);
    const { body, isCommonJs } = toFunctionBody(code, mayWait);
    /** @type {Loaded} */
    const loaded = { namespace: {}, isCommonJs: isCommonJs || loader === 'json' };
    this.#loaded.set(file, loaded);
    const scope = { ...this.#scope(file, mayWait), __exports: loaded.namespace };
    const source = `(${Object.keys(scope)}) => ${mayWait ? 'async ' : ''}() => {${body}\n}`;
    loaded.done = vm.runInThisContext(source, { filename: file })(...Object.values(scope))();
    return loaded;
  }

  /** @param {string} file @param {boolean} mayWait */
  #scope(file, mayWait) {
    const load = (/** @type {string} */ specifier) => this.import(String(specifier), file);
    const require = (/** @type {string} */ specifier) => this.#require(specifier, file);
    require.resolve = (/** @type {string} */ specifier) => this.#resolve(specifier, file, 'require');
    const importNow = (/** @type {string} */ specifier) => {
      const exported = require(specifier);
      return exported.__esModule ? exported : namespaceOf(exported);
    };
    const resolve = (/** @type {string} */ specifier) => pathToFileURL(this.#resolve(specifier, file, 'import')).href;
    return {
      require,
      process: this.#trace.process,
      __filename: file,
      __dirname: path.dirname(file),
      __import: mayWait ? load : importNow,
      __load: load,
      __meta: { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file), resolve },
    };
  }
}

/** @param {string} specifier */
function packageName(specifier) {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

module.exports = { ProjectModules };
