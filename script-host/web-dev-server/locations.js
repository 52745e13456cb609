// Where a module is in the browser's URLs, and back. A file above the root is under a path that counts the steps up,
// and a Rollup plugin's virtual module has its id in the query.
const path = require('node:path');
const { fileAt } = require('../server/koa.js');

const OUTSIDE = /^\/__wds-outside-root__\/(\d{1,2})(\/.*)$/;
const VIRTUAL_FOLDER = '/__web-dev-server__/rollup/';
const VIRTUAL_PARAMETER = 'web-dev-server-rollup-null-byte';

/** The files that imports have led to, which may be served wherever they lie. @type {Set<string>} */
const reached = new Set();
/** The ids that plugins have given to modules with no file. No other can be asked for. @type {Set<string>} */
const virtualIds = new Set();

/** @param {string} rootDir @param {string} urlPath */
function fileOf(rootDir, urlPath) {
  const [, steps = 0, rest = urlPath] = OUTSIDE.exec(urlPath) ?? [];
  return fileAt(path.resolve(rootDir, '../'.repeat(Number(steps))), rest);
}

/** The file that a request's imports start from. @param {string} rootDir @param {{ path: string }} context */
function importerOf(rootDir, context) {
  return fileOf(rootDir, context.path.replace(/\/$/, '/index.html'));
}

/** The id by which Rollup's plugins know what is at a URL. @param {string} rootDir @param {string} url */
function idAt(rootDir, url) {
  const { pathname, searchParams } = new URL(url, 'http://localhost');
  if (!pathname.startsWith(VIRTUAL_FOLDER)) return importerOf(rootDir, { path: pathname });
  const id = searchParams.get(VIRTUAL_PARAMETER) ?? '';
  return virtualIds.has(id) ? id : undefined;
}

/** @param {string} id */
function isVirtual(id) {
  return id.includes('\0') || !path.isAbsolute(id);
}

/** @param {string} rootDir @param {string} id a file, or a virtual module's id */
function urlOf(rootDir, id) {
  if (isVirtual(id)) {
    virtualIds.add(id);
    const name = path.basename(id.replace(/\0|[?#].*/g, ''));
    return `${VIRTUAL_FOLDER}${encodeURIComponent(name)}?${VIRTUAL_PARAMETER}=${encodeURIComponent(id)}`;
  }
  reached.add(id);
  const parts = path.relative(rootDir, id).split(path.sep);
  const steps = parts.filter((part) => part === '..').length;
  return `${steps > 0 ? `/__wds-outside-root__/${steps}` : ''}/${encodeURI(parts.slice(steps).join('/'))}`;
}

/** The specifier by which the module at a path imports another. @param {string} rootDir @param {string} id @param {string} importer */
function specifierFor(rootDir, id, importer) {
  const url = urlOf(rootDir, id);
  return isVirtual(id) ? url : `./${path.posix.relative(importer.slice(0, importer.lastIndexOf('/') + 1), url)}`;
}

/** The path and query that a specifier leads to, unless it is bare or names a host. @param {string} specifier @param {string} importer */
function urlFrom(specifier, importer) {
  if (!/^(\.\.?\/|\/(?!\/))/.test(specifier)) return undefined;
  const { pathname, search } = new URL(specifier, `http://localhost${importer}`);
  return pathname + search;
}

module.exports = { fileOf, importerOf, idAt, isVirtual, urlOf, urlFrom, specifierFor, reached };
