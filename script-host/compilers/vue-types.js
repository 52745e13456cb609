// Vue's compiler reads the files that prop types come from, and remembers them. What it remembers it does not read
// again, so a component would not know that it depends on it: the project's files are forgotten after each component,
// and packages' files, which are large, at the end of the epoch, with every component that could use them told of all.
const fs = require('node:fs');
const { statsOf } = require('../modules/files.js');

/** @type {Set<string>} */
const packageFiles = new Set();
let epoch = 0;

/**
 * @template T
 * @param {import('./run.js').Task} task @param {any} sfc @param {(files: object) => T} compile
 */
function withTypeFiles(task, sfc, compile) {
  if (task.epoch !== epoch) {
    for (const file of packageFiles) sfc.invalidateTypeCache(file);
    packageFiles.clear();
    epoch = task.epoch;
  }
  /** @type {Set<string>} */
  const projectFiles = new Set();
  let usesPackages = false;
  const files = {
    fileExists(/** @type {string} */ file) {
      task.dependOn(file, 'EXISTENCE');
      usesPackages ||= file.includes('node_modules');
      return statsOf(file)?.isFile() ?? false;
    },
    readFile(/** @type {string} */ file) {
      task.dependOn(file);
      (file.includes('node_modules') ? packageFiles : projectFiles).add(file);
      return files.fileExists(file) ? fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '') : undefined;
    },
    realpath: (/** @type {string} */ file) => fs.realpathSync(file),
  };
  try {
    return compile(files);
  } finally {
    for (const file of projectFiles) sfc.invalidateTypeCache(file);
    if (usesPackages) for (const file of packageFiles) task.dependOn(file);
  }
}

module.exports = { withTypeFiles };
