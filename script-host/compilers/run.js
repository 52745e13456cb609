// The one entry to the compilers that run in an engine. The Java class Compilers is the other end.
const path = require('node:path');
const { ask, askAndWait } = require('../channel.js');
const { fromData } = require('../config/data.js');
const { withinDeadline } = require('../deadline.js');
const { Fault, describeFault } = require('../faults.js');
const { CompilerRun } = require('../grades/compiler-plugins.js');
const { ProjectModules } = require('../modules/project-modules.js');
const { Resolver } = require('../modules/resolve.js');
const { Trace } = require('../modules/trace.js');
const { statsOf } = require('../modules/files.js');
const { platform } = require('../platform.js');
const { positionsOf } = require('../plugins/source-maps.js');

/** The exit status that has the server start a new engine and ask again. */
const RETIRED = 75;

/** @typedef {Map<string, string | undefined>} Stamps */
/** @typedef {{ trace: Trace, stamps: Stamps, value: any }} LoadedConfig */

/** Code that this process has loaded and cannot unload, as it was then. @type {Stamps} */
const loadedCode = new Map();
/** @type {Map<string, Promise<any>>} */
const packages = new Map();
/** @type {Map<string, LoadedConfig>} */
const configs = new Map();
/** @type {Map<string, Promise<LoadedConfig>>} */
const configsOfEpoch = new Map();
let lastEpoch = 0;

/** @param {string} file */
function stampOf(file) {
  const stats = statsOf(file);
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** @param {Stamps} stamps */
function isUnchanged(stamps) {
  return [...stamps].every(([file, stamp]) => stampOf(file) === stamp);
}

/** One run of a compiler, with all that it has read. */
class Task {
  /** @type {Record<string, import('../modules/trace.js').Interest>} */
  reads = {};
  /** @type {string[]} */
  warnings = [];
  /** Whether its output follows from what it has declared. If not, it is observed. */
  repeatable = true;
  /** The files that it used without reading them, as they were when this engine did. @type {Stamps} */
  remembered = new Map();

  /** @param {any} request */
  constructor(request) {
    /** @type {number} */
    this.token = request.token;
    /** @type {number} */
    this.epoch = request.epoch;
    /** @type {string} */
    this.root = request.root;
    /** @type {string} */
    this.file = request.file;
    /** The file, relative to the root. @type {string} */
    this.name = request.name;
    /** @type {string} */
    this.code = request.code;
    /** @type {string} */
    this.language = request.language;
    /** @type {boolean} */
    this.wantsMap = request.wantsMap;
    /** The folders of the packages that the compiler is made of. @type {Record<string, string>} */
    this.packages = request.packages;
    this.options = fromData(request.options);
  }

  /** @param {string} file @param {import('../modules/trace.js').Interest} [interest] */
  dependOn(file, interest = 'CONTENT') {
    const key = path.resolve(file);
    if (interest !== 'EXISTENCE' || !this.reads[key]) this.reads[key] = interest;
  }

  /** For code that stays loaded: this engine retires when the file changes. @param {string} file */
  dependOnCode(file) {
    this.dependOn(file);
    if (!loadedCode.has(file)) loadedCode.set(file, stampOf(file));
    this.remembered.set(file, loadedCode.get(file));
  }

  /** @param {string} name one of `packages` @param {string} [subpath] */
  load(name, subpath = '') {
    const folder = this.packages[name];
    if (!packages.has(folder + subpath)) {
      const manifest = path.join(folder, 'package.json');
      loadedCode.set(manifest, stampOf(manifest));
      // A package's CommonJS entry loads faster than an ES module that only wraps it.
      const file =
        new Resolver(['node', 'require']).resolve(name + subpath, folder) ??
        new Resolver(['node', 'import']).resolve(name + subpath, folder);
      if (!file)
        throw new Fault(`this version of ${name} has no ${name}${subpath}`, { fix: `run: npm install ${name}@latest` });
      packages.set(folder + subpath, platform.loadExports(file));
    }
    return packages.get(folder + subpath);
  }

  /**
   * Runs a tool's config file, again only when something that it read has changed.
   * @param {string} file
   * @param {(modules: ProjectModules) => Promise<any>} read
   * @param {(name: string) => boolean} isTrusted whether a package says what it reads
   */
  async config(file, read, isTrusted) {
    if (!configsOfEpoch.has(file)) configsOfEpoch.set(file, currentConfig(file, read));
    const { trace, stamps, value } = await /** @type {Promise<LoadedConfig>} */ (configsOfEpoch.get(file));
    for (const [read, interest] of trace.files) {
      if (interest === 'CONTENT' && read.includes('node_modules')) this.dependOnCode(read);
      else this.dependOn(read, interest);
    }
    for (const [read, stamp] of stamps) this.remembered.set(read, stamp);
    if (value instanceof Error) throw value;
    const readsEnv = [...trace.variables].some((name) => name !== 'NODE_ENV');
    if (trace.unrepeatable || readsEnv || ![...trace.packages].every(isTrusted)) this.repeatable = false;
    return value;
  }

  /** Asks transform-service, which notes what it reads for the answer. @param {string} need @param {object} details */
  ask(need, details) {
    return ask('assist', { token: this.token, need, ...details });
  }

  /** @param {string} need @param {object} details */
  askAndWait(need, details) {
    return askAndWait('assist', { token: this.token, need, ...details });
  }

  /**
   * A fault in the module, or in another file.
   * @param {string} problem @param {{ line?: number, column?: number, file?: string }} [place] its column is from 1
   */
  fault(problem, { line, column, file } = {}) {
    const other = file && path.resolve(this.root, file) !== path.resolve(this.file) ? file : undefined;
    return new Fault(problem.replaceAll(`${this.root}/`, ''), { line, column, file: other });
  }
}

/** @param {string} file @param {(modules: ProjectModules) => Promise<any>} read */
async function currentConfig(file, read) {
  const known = configs.get(file);
  if (known && !(known.value instanceof Error) && isUnchanged(known.stamps)) return known;
  const trace = new Trace();
  /** @type {Stamps} */
  const stamps = new Map();
  trace.onRead((path) => stamps.has(path) || stamps.set(path, stampOf(path)));
  const value = await read(new ProjectModules(trace)).catch((error) =>
    error instanceof Error ? error : new Error(error),
  );
  const fresh = { trace, value, stamps };
  configs.set(file, fresh);
  return fresh;
}

/** @param {number} epoch */
function enter(epoch) {
  if (epoch === lastEpoch) return;
  lastEpoch = epoch;
  configsOfEpoch.clear();
  if (!isUnchanged(loadedCode)) process.exit(RETIRED);
}

/** @param {any} request */
async function compile(request) {
  enter(request.epoch);
  const task = new Task(request);
  const run = new CompilerRun(request.compiler, path.resolve(task.file));
  const compiler = require(`./${request.compiler}.js`);
  try {
    const { code, map, details } = await withinDeadline(`the ${request.compiler} compiler`, () =>
      run.observe(() => compiler.compile(task)),
    );
    const { reads, warnings } = task;
    run.end(Object.keys(reads));
    // The server may not yet have heard of an edit to what this engine has kept from before.
    const isCurrent = isUnchanged(task.remembered);
    // A function among Vue's options only says how to read a template, and counts by the config's text.
    const isKnown = task.repeatable && (!request.live || request.compiler === 'vue');
    const observedInputs = isCurrent && !isKnown ? run.inputs(task.root, request.live) : undefined;
    const repeatable = isCurrent && isKnown;
    const positions = task.wantsMap ? positionsOf(map) : undefined;
    return {
      code,
      map: positions && JSON.stringify(positions),
      details: details && JSON.stringify(details),
      reads,
      repeatable,
      observedInputs,
      warnings,
    };
  } catch (error) {
    return { fault: describeFault(error), reads: task.reads };
  }
}

module.exports = { compile, Task };
