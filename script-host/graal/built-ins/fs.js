// Node's `fs` by path, over Java's files. There are no descriptors and no watchers.
const path = require('node:path');

const { files } = /** @type {any} */ (globalThis).hearthBoot;

/** @typedef {string | URL} Location */

const CODES = {
  NoSuchFile: 'ENOENT',
  AccessDenied: 'EACCES',
  FileAlreadyExists: 'EEXIST',
  NotDirectory: 'ENOTDIR',
  DirectoryNotEmpty: 'ENOTEMPTY',
  'Is a directory': 'EISDIR',
  'Not a directory': 'ENOTDIR',
};

/** @param {Location} location */
function pathOf(location) {
  return typeof location === 'string' ? location : require('node:url').fileURLToPath(location);
}

/** @param {string} code @param {string} file */
function failure(code, file) {
  return Object.assign(new Error(`${code}: cannot use '${file}'`), { code, path: file });
}

/** Calls Java, and throws what Node would. @param {string} method @param {Location} location @param {unknown[]} rest */
function host(method, location, ...rest) {
  const file = pathOf(location);
  try {
    return files[method](file, ...rest);
  } catch (error) {
    const text = String(error);
    const known = Object.entries(CODES).find(([name]) => text.includes(name))?.[1];
    throw failure(known ?? (files.kind(file) ? 'EIO' : 'ENOENT'), file);
  }
}

class Stats {
  /** @param {string} file @param {string} kind */
  constructor(file, kind) {
    this.kind = kind;
    this.name = path.basename(file);
    this.parentPath = path.dirname(file);
    this.size = files.size(file);
    this.mtimeMs = files.modifiedMillis(file);
  }

  get mtime() {
    return new Date(this.mtimeMs);
  }

  isFile = () => this.kind === 'file';
  isDirectory = () => this.kind === 'folder';
  isSymbolicLink = () => this.kind === 'link';
  isFIFO = () => false;
}

/** @param {boolean} followsLinks */
function statter(followsLinks) {
  return (/** @type {Location} */ location, /** @type {any} */ options = {}) => {
    const file = pathOf(location);
    const kind = !followsLinks && files.isLink(file) ? 'link' : files.kind(file);
    if (!kind && options.throwIfNoEntry !== false) throw failure('ENOENT', file);
    return kind ? new Stats(file, kind) : undefined;
  };
}

/** @param {Location} location @param {any} [options] */
function readFile(location, options) {
  const encoding = typeof options === 'string' ? options : options?.encoding;
  if (/^utf-?8$/i.test(encoding)) return host('readText', location);
  const bytes = Buffer.from(new Uint8Array(new ArrayBuffer(host('readBytes', location))));
  return encoding ? bytes.toString(encoding) : bytes;
}

/** @param {boolean} appends */
function writer(appends) {
  return (/** @type {Location} */ location, /** @type {string | Uint8Array} */ data) =>
    void host('write', location, typeof data === 'string' ? data : new Uint8Array(data).buffer, appends);
}

/** @param {Location} location @param {any} [options] @returns {any[]} */
function readdir(location, options) {
  const folder = pathOf(location);
  /** @type {string[]} */
  const names = Array.from(host('list', folder));
  const below = (/** @type {string} */ name) =>
    readdir(path.join(folder, name), { recursive: true }).map((inner) => `${name}/${inner}`);
  const isFolder = (/** @type {string} */ name) => statter(false)(path.join(folder, name))?.isDirectory();
  if (options?.recursive) names.push(...names.filter(isFolder).flatMap(below));
  return options?.withFileTypes ? names.map((name) => statter(false)(path.join(folder, name))) : names;
}

/** @param {Location} location @param {any} [options] */
function rm(location, options) {
  const file = pathOf(location);
  const stats = statter(false)(file, { throwIfNoEntry: !options?.force });
  if (stats?.isDirectory() && options?.recursive) for (const name of readdir(file)) rm(path.join(file, name), options);
  if (stats) host('delete', file);
}

/** @type {Record<string, Function>} */
const OPERATIONS = {
  readFile,
  writeFile: writer(false),
  appendFile: writer(true),
  stat: statter(true),
  lstat: statter(false),
  access: (/** @type {Location} */ location) => void statter(true)(location),
  readdir,
  realpath: (/** @type {Location} */ location) => host('realPath', location),
  readlink(/** @type {Location} */ location) {
    if (statter(false)(location)?.isSymbolicLink()) return host('realPath', location);
    throw failure('EINVAL', pathOf(location));
  },
  mkdir: (/** @type {Location} */ location) => void host('makeFolders', location),
  rename: (/** @type {Location} */ from, /** @type {Location} */ to) => void host('move', from, pathOf(to)),
  copyFile: (/** @type {Location} */ from, /** @type {Location} */ to) => writer(false)(to, readFile(from)),
  rm,
  rmdir: rm,
  unlink: rm,
};

/** @param {Location} location */
function createReadStream(location) {
  const stream = new (require('node:stream').PassThrough)();
  fs.promises.readFile(location).then(stream.end.bind(stream), stream.destroy.bind(stream));
  return stream;
}

/** @type {any} */
const fs = {
  constants: { F_OK: 0, X_OK: 1, W_OK: 2, R_OK: 4 },
  existsSync: (/** @type {Location} */ location) => Boolean(location) && files.kind(pathOf(location)) !== '',
  createReadStream,
  Stats,
  promises: {},
};
for (const [name, operation] of Object.entries(OPERATIONS)) {
  fs[`${name}Sync`] = operation;
  fs.promises[name] = async (/** @type {unknown[]} */ ...args) => operation(...args);
  fs[name] = (/** @type {any[]} */ ...args) => {
    const callback = args.pop();
    fs.promises[name](...args).then((/** @type {unknown} */ value) => callback(null, value), callback);
  };
}
fs.realpath.native = fs.realpath;
fs.realpathSync.native = fs.realpathSync;
fs.promises.constants = fs.constants;

module.exports = fs;
