// The grades of what a compiler runs besides itself: PostCSS's and Babel's plugins, and options that are functions.
const { current } = require('../config/current.js');
const { endWork, observer, within } = require('../observe/observer.js');
const { CONFIG, ownerNamed } = require('../observe/owner.js');
const { codeInputs, inputsOf } = require('../observe/report.js');

/** The inputs that the server has been told of. @type {Map<string, string>} */
const reported = new Map();

/** One run of a compiler under observation. */
class CompilerRun {
  /** @param {string} compiler @param {string} file */
  constructor(compiler, file) {
    this.owner = ownerNamed(`compiler ${compiler}`);
    /** @type {import('../observe/observer.js').ModuleWork} */
    this.work = { file, claimed: new Map() };
  }

  /** @template T @param {() => T} run */
  observe(run) {
    return within({ owner: this.owner, work: this.work }, run);
  }

  /** Gives the files and variables that it read without saying so. @param {string[]} declared */
  end(declared) {
    return endWork(this.work, new Set(declared));
  }

  /**
   * For a run that was not all known. Nothing if it cannot be vouched for, and otherwise the inputs that are news.
   * @param {string} root @param {boolean} isLive whether it ran functions of the config
   */
  inputs(root, isLive) {
    const owners = isLive ? [CONFIG, this.owner] : [this.owner];
    const isSeen = observer.storage && current.config.cache?.observe !== false;
    if (!isSeen || owners.some(({ effects, isMixed }) => effects.size > 0 || isMixed)) return undefined;
    const all = [...Object.entries(codeInputs(root)), ...owners.flatMap(inputsOf)];
    const news = all.filter(([input, state]) => reported.get(input) !== state);
    for (const [input, state] of news) reported.set(input, state);
    return Object.fromEntries(news);
  }
}

module.exports = { CompilerRun };
