// Where a file is in the browser's URLs, and back. A file above the root is under a path that counts the steps up.
const path = require('node:path');
const { fileAt } = require('../server/koa.js');

const OUTSIDE = /^\/__wds-outside-root__\/(\d{1,2})(\/.*)$/;

/** The files that imports have led to, which may be served wherever they lie. @type {Set<string>} */
const reached = new Set();

/** @param {string} rootDir @param {string} urlPath */
function fileOf(rootDir, urlPath) {
  const [, steps = 0, rest = urlPath] = OUTSIDE.exec(urlPath) ?? [];
  return fileAt(path.resolve(rootDir, '../'.repeat(Number(steps))), rest);
}

/** The specifier by which the module at a path imports a file. @param {string} rootDir @param {string} file @param {string} importer */
function specifierFor(rootDir, file, importer) {
  reached.add(file);
  const parts = path.relative(rootDir, file).split(path.sep);
  const steps = parts.filter((part) => part === '..').length;
  const url = `${steps > 0 ? `/__wds-outside-root__/${steps}` : ''}/${encodeURI(parts.slice(steps).join('/'))}`;
  return `./${path.posix.relative(importer.slice(0, importer.lastIndexOf('/') + 1), url)}`;
}

module.exports = { fileOf, specifierFor, reached };
