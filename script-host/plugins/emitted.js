// What plugins emit in development. An asset is kept in memory and served under one path, and a chunk is its module.
const path = require('node:path');
const { log } = require('../channel.js');
const { current } = require('../config/current.js');
const { statsOf } = require('../modules/files.js');
const { container } = require('./container.js');
const { nameOf } = require('./hooks.js');

const ROUTE = '/@emitted';
/** @type {Map<string, { name: string, source: string | Uint8Array, ownPath?: string }>} */
const assets = new Map();
let servesByName = false;

/** The path of a file's module, below the base. @param {string} id */
function modulePath(id) {
  const { root } = container.config;
  const file = [current.request.folder, root]
    .map((folder) => path.resolve(folder, id))
    .find((candidate) => statsOf(candidate)?.isFile());
  if (!file) return undefined;
  const inRoot = path.relative(root, file);
  return (inRoot.startsWith('..') ? path.join('@fs', file) : inRoot).replaceAll('\\', '/');
}

/** @param {any} file @param {any} plugin */
function emit({ type, id, fileName: fixed, name = fixed ?? 'asset', source = '' }, plugin) {
  const module = type === 'chunk' && !id.includes('\0') ? modulePath(id) : undefined;
  if (type !== 'asset' && !module) {
    log('once', `${nameOf(plugin)}: Hearth does not honour emitFile for a ${type} with no file in development`);
    return '';
  }
  const reference = require('node:crypto')
    .createHash('sha256')
    .update(module ?? name)
    .update(source)
    .digest('hex')
    .slice(0, 12);
  // The latest asset of a name comes last.
  assets.delete(reference);
  assets.set(reference, { name, source, ownPath: module ?? (servesByName ? fixed : undefined) });
  return reference;
}

/** @param {string} reference @param {string | Uint8Array} source */
function setSource(reference, source) {
  Object.assign(assets.get(reference) ?? {}, { source });
}

/** Relative to the base. @param {string} reference */
function fileName(reference) {
  const { name = '', ownPath } = assets.get(reference) ?? {};
  return encodeURI(ownPath ?? `${ROUTE.slice(1)}/${reference}/${name}`);
}

/** @param {string} code */
function withAssetUrls(code) {
  return code.replace(/import\.meta\.ROLLUP_FILE_URL_(\w+)/g, (_, reference) =>
    JSON.stringify(container.config.base + fileName(reference)),
  );
}

/** @param {any} request @param {any} response @param {() => void} next */
function serve(request, response, next) {
  const asset = assets.get(request.url.split('/')[1]);
  return asset ? send(asset, response) : next();
}

/** @param {{ name: string, source: string | Uint8Array }} asset @param {any} response */
function send({ name, source }, response) {
  response.setHeader('content-type', require('mime-types').lookup(name.split('?')[0]) || 'application/octet-stream');
  response.end(source);
}

/** Middleware that gives an asset the very path that its plugin chose, as a service worker's scope needs. */
function servingByName() {
  servesByName = true;
  return (/** @type {any} */ request, /** @type {any} */ response, /** @type {() => void} */ next) => {
    const asset = [...assets.values()].findLast(
      ({ ownPath, source }) => ownPath && source && container.config.base + encodeURI(ownPath) === request.url,
    );
    return asset ? send(asset, response) : next();
  };
}

module.exports = { ROUTE, emit, setSource, fileName, withAssetUrls, serve, servingByName };
