// Node's resolution of a specifier, from any file and for either module kind, with every path that it tried.
const fs = require('node:fs');
const path = require('node:path');

const EXTENSIONS = ['.js', '.mjs', '.ts', '.mts', '.cjs', '.cts', '.jsx', '.tsx', '.json', '.node'];
const PACKAGE_NAME = /^((?:@[^/]+\/)?[^/]+)(.*)$/;

class Resolver {
  /**
   * @param {string[]} conditions
   * @param {(file: string, kind: 'CONTENT' | 'EXISTENCE') => void} [observe]
   * @param {string[]} [extensions]
   * @param {string[]} [mainFields]
   */
  constructor(conditions, observe = () => {}, extensions = EXTENSIONS, mainFields = ['main']) {
    this.conditions = [...conditions, 'default'];
    this.observe = observe;
    this.extensions = extensions;
    this.mainFields = mainFields;
  }

  /** The real path, if there is such a file. @param {string} specifier @param {string} folder */
  resolve(specifier, folder) {
    let found;
    if (specifier.startsWith('file:')) found = this.#file(require('node:url').fileURLToPath(specifier));
    else if (/^\.\.?(\/|$)/.test(specifier) || path.isAbsolute(specifier))
      found = this.#any(path.resolve(folder, specifier));
    else if (specifier.startsWith('#')) found = this.#packageImport(specifier, folder);
    else found = this.#inPackage(specifier, folder);
    return found && fs.realpathSync(found);
  }

  /** The folder of an installed package. @param {string} name @param {string} from */
  packageFolder(name, from) {
    return ancestors(from)
      .map((folder) => path.join(folder, 'node_modules', name))
      .find((folder) => this.#isFile(path.join(folder, 'package.json')) || this.#isFile(path.join(folder, 'index.js')));
  }

  /** @param {string} file */
  #isFile(file) {
    this.observe(file, 'EXISTENCE');
    return fs.existsSync(file) && fs.statSync(file).isFile();
  }

  /** @param {string} folder */
  #manifest(folder) {
    const file = path.join(folder, 'package.json');
    this.observe(file, 'CONTENT');
    return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) : undefined;
  }

  /** TypeScript has people import `a.ts` as `a.js`. @param {string} base */
  #file(base) {
    const candidates = [base, ...this.extensions.map((extension) => base + extension), base.replace(/js(x?)$/, 'ts$1')];
    return candidates.find((file) => this.#isFile(file));
  }

  /** @param {string} base */
  #any(base) {
    const direct = this.#file(base);
    if (direct) return direct;
    const manifest = this.#manifest(base);
    const main = this.mainFields.map((field) => manifest?.[field]).find((value) => typeof value === 'string');
    const entry = path.join(base, main ?? 'index');
    return this.#file(entry) ?? this.#file(path.join(entry, 'index')) ?? this.#file(path.join(base, 'index'));
  }

  /** @param {string} specifier @param {string} from */
  #inPackage(specifier, from) {
    const [, name, subpath] = PACKAGE_NAME.exec(specifier) ?? [];
    const folder = name && this.packageFolder(name, from);
    if (!folder) return undefined;
    const { exports: table } = this.#manifest(folder) ?? {};
    if (!table) return this.#any(folder + subpath);
    const hasSubpaths = Object.keys(table).some((key) => key.startsWith('.'));
    const target = this.#lookUp(hasSubpaths ? table : { '.': table }, `.${subpath}`);
    return target && this.#file(path.join(folder, target));
  }

  /** @param {string} specifier @param {string} from @returns {string | undefined} */
  #packageImport(specifier, from) {
    const folder = ancestors(from).find((ancestor) => this.#manifest(ancestor));
    const target = folder && this.#lookUp(this.#manifest(folder).imports ?? {}, specifier);
    return target && this.resolve(target, folder);
  }

  /** @param {Record<string, unknown>} table @param {string} subpath */
  #lookUp(table, subpath) {
    if (subpath in table) return this.#choose(table[subpath]);
    const [best] = Object.keys(table)
      .map((key) => key.split('*'))
      .filter(([start, end]) => end !== undefined && subpath.startsWith(start) && subpath.endsWith(end))
      .sort((a, b) => b[0].length - a[0].length || b[1].length - a[1].length);
    if (!best) return undefined;
    const middle = subpath.slice(best[0].length, subpath.length - best[1].length);
    return this.#choose(table[best.join('*')])?.split('*').join(middle);
  }

  /** @param {any} target @returns {string | undefined} */
  #choose(target) {
    if (typeof target === 'string' || !target) return target ?? undefined;
    return Object.keys(target)
      .filter((key) => Array.isArray(target) || this.conditions.includes(key))
      .map((key) => this.#choose(target[key]))
      .find(Boolean);
  }
}

/** The folder and those above it, nearest first. @param {string} folder @returns {string[]} */
function ancestors(folder) {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

module.exports = { Resolver, ancestors };
