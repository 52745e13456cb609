// `server.watcher`, with chokidar's events. The server watches single paths, so folders are walked here, and a change
// to a folder's list of names is turned into an event for each name.
const fs = require('node:fs');
const path = require('node:path');
const { tell } = require('../channel.js');
const { expandWatched } = require('../modules/globs.js');
const { statsOf } = require('../modules/files.js');
const { ObservedEmitter } = require('../observe/emitter.js');
const { unobserved } = require('../observe/observer.js');
const { container } = require('../plugins/container.js');

/** @type {Set<string>} */
const files = new Set();
/** @type {Set<string>} */
const folders = new Set();

class Watcher extends ObservedEmitter {
  /** @param {string | string[]} paths files, folders and globs */
  add(paths) {
    watch([paths].flat().map((item) => path.resolve(container.config.root, item)));
    return this;
  }

  /** Events for a path that nobody wants do no harm. */
  unwatch() {
    return this;
  }

  async close() {}
}

const watcher = new Watcher().setMaxListeners(0);

/** Returns the files that were not watched before. @param {string[]} paths */
function watch(paths) {
  const since = Date.now();
  const found = unobserved(() => expandWatched(paths));
  const fresh = {
    files: found.files.filter((file) => !files.has(file)),
    folders: found.folders.filter((folder) => !folders.has(folder)),
  };
  for (const file of fresh.files) files.add(file);
  for (const folder of fresh.folders) folders.add(folder);
  if (fresh.files.length + fresh.folders.length > 0) tell('watch', { ...fresh, since });
  return fresh.files;
}

/** The files that have come into a folder, at any depth. @param {string} folder */
function arrivalsIn(folder) {
  const isNew = (/** @type {fs.Dirent} */ entry) =>
    !folders.has(path.join(folder, entry.name)) && !(entry.isDirectory() && /^\.|^node_modules$/.test(entry.name));
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  return watch(entries.filter(isNew).map(({ name }) => path.join(folder, name)));
}

/** @param {string} changed */
function isFolder(changed) {
  return folders.has(changed) || statsOf(changed)?.isDirectory();
}

module.exports = {
  watcher,
  arrivalsIn,
  isFolder,
  watchesFolder: (/** @type {string} */ folder) => folders.has(folder),
};
