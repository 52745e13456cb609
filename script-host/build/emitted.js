// The files that plugins emit in a build. Assets are named here, as `getFileName` cannot wait for the server.
const { createHash } = require('node:crypto');
const path = require('node:path');
const { Fault } = require('../faults.js');
const { container } = require('../plugins/container.js');

/** By reference. @type {Map<string, any>} */
const files = new Map();
/** The chunks that the server has yet to hear of. @type {object[]} */
let newChunks = [];
/** How many files belong to every output, because they were emitted while modules were loading. */
let sharedCount = Number.POSITIVE_INFINITY;
/** While `generateBundle` runs, a new file joins its bundle at once. @type {Record<string, any> | undefined} */
let openBundle;

/** @param {string | Uint8Array} content @param {number} length */
function hash(content, length) {
  return createHash('sha256')
    .update(content)
    .digest('base64')
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .slice(0, length);
}

/** @param {any} file */
function emit(file) {
  const identity =
    JSON.stringify([file.type, file.fileName, file.name, file.id]) +
    hash(file.source ?? file.code ?? String(files.size), 20);
  const reference = createHash('sha256').update(identity).digest('hex').slice(0, 12);
  if (file.type === 'chunk' && Number.isFinite(sharedCount))
    throw new Fault('a chunk can only be emitted while modules are loading', { fix: 'emit it in buildStart.' });
  if (files.has(reference)) return reference;
  files.set(reference, { ...file, source: file.source ?? file.code });
  if (file.type === 'chunk') {
    const id = file.importer && file.id.startsWith('.') ? path.resolve(file.importer, '..', file.id) : file.id;
    newChunks.push({ reference, id, name: file.name, fileName: file.fileName });
  } else if (openBundle) {
    addTo(openBundle, [reference]);
  }
  return reference;
}

/** @param {string} reference @param {string | Uint8Array} source */
function setSource(reference, source) {
  files.get(reference).source = source;
  if (openBundle) addTo(openBundle, [reference]);
}

/** @param {string} reference */
function fileName(reference) {
  const file = files.get(reference);
  if (file?.type === 'asset') file.fileName ??= nameFor(file, reference);
  if (!file?.fileName) throw new Fault('this file has no name yet', { fix: 'ask for it in generateBundle.' });
  return file.fileName;
}

/** @param {any} asset @param {string} reference */
function nameFor({ name = 'asset', source }, reference) {
  const { rollupOptions, assetsDir, lib } = container.config.build;
  const usual = lib ? '[name][extname]' : path.posix.join(assetsDir, '[name]-[hash][extname]');
  const written = [rollupOptions.output].flat()[0]?.assetFileNames ?? usual;
  const pattern =
    typeof written === 'function'
      ? written({ type: 'asset', name, names: [name], originalFileNames: [], source })
      : written;
  const extname = path.extname(name);
  /** @type {Record<string, string>} */
  const parts = { name: path.basename(name, extname), extname, ext: extname.slice(1) };
  return pattern.replace(
    /\[(name|extname|ext|hash)(?::(\d+))?]/g,
    (/** @type {string[]} */ ...[, token, length]) => parts[token] ?? hash(source ?? reference, Number(length ?? 8)),
  );
}

function takeChunks() {
  const taken = newChunks;
  newChunks = [];
  return taken;
}

/** Gives the names of the assets so far, by reference. One that has no source yet has no hash, and so no name. */
function endLoading() {
  sharedCount = files.size;
  const assets = [...files].filter(([, file]) => file.type !== 'chunk' && (file.fileName || file.source !== undefined));
  return Object.fromEntries(assets.map(([reference]) => [reference, fileName(reference)]));
}

/** @param {Record<string, string>} names by reference */
function learnNames(names) {
  for (const [reference, name] of Object.entries(names)) files.get(reference).fileName = name;
}

/** @param {Record<string, any>} bundle @param {Iterable<string>} [references] */
function addTo(bundle, references = files.keys()) {
  openBundle = bundle;
  for (const reference of references) {
    const { type, name, source } = files.get(reference);
    if (type === 'chunk' || source === undefined) continue;
    const asset = {
      type: 'asset',
      fileName: fileName(reference),
      name,
      names: name ? [name] : [],
      originalFileNames: [],
      source,
    };
    bundle[asset.fileName] = asset;
  }
}

function endOutput() {
  openBundle = undefined;
  for (const reference of [...files.keys()].slice(sharedCount)) files.delete(reference);
}

/** Before the next build of a watch. */
function forget() {
  files.clear();
  [newChunks, sharedCount, openBundle] = [[], Number.POSITIVE_INFINITY, undefined];
}

module.exports = { emit, setSource, fileName, takeChunks, endLoading, learnNames, addTo, endOutput, forget };
