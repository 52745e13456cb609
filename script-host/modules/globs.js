// Turns what a plugin says that it depends on into the files and folders that the server can watch.
const fs = require('node:fs');
const path = require('node:path');
const { isInOwnCache } = require('../observe/scratch.js');
const { statsOf } = require('./files.js');

/** Visits a folder and those in it, less packages and hidden ones. @param {string} folder @param {(folder: string, files: string[]) => void} visit */
function walk(folder, visit, depth = Infinity) {
  const entries = statsOf(folder)?.isDirectory() ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  visit(
    folder,
    entries.filter((entry) => !entry.isDirectory()).map(({ name }) => path.join(folder, name)),
  );
  for (const entry of entries) {
    const isWanted = entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.');
    if (isWanted && depth > 0) walk(path.join(folder, entry.name), visit, depth - 1);
  }
}

/** @param {Iterable<string | { base: string, glob: string }>} watched absolute paths, absolute globs, and globs under a folder */
function expandWatched(watched) {
  const files = new Set();
  const folders = new Set();
  for (const item of watched) {
    const isPath = typeof item === 'string';
    if (isPath && item.includes('\0')) continue;
    const stats = isPath && statsOf(item);
    if (isPath && (stats ? !stats.isDirectory() : !/[*{]/.test(item))) {
      files.add(item);
      continue;
    }
    const picomatch = require('picomatch');
    const { base, glob } = !isPath ? item : stats ? { base: item, glob: '**' } : picomatch.scan(item);
    const matches = picomatch(glob);
    const visit = (/** @type {string} */ folder, /** @type {string[]} */ names) => {
      folders.add(folder);
      for (const file of names) if (matches(path.relative(base, file))) files.add(file);
    };
    walk(base, visit, glob.includes('**') ? Infinity : glob.split('/').length - 1);
  }
  const isInput = (/** @type {string} */ file) => !isInOwnCache(file);
  return { files: [...files].filter(isInput), folders: [...folders].filter(isInput) };
}

module.exports = { walk, expandWatched };
