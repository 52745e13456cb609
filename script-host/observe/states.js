// What a path holds, as a short text. The Java class Inputs gives the same texts, to check them with no engine.
const fs = require('node:fs');

/** @typedef {'CONTENT' | 'EXISTENCE' | 'LISTING'} Interest */

// These are taken before `fs` is wrapped, so that looking at a path is not itself observed.
const { readdirSync, statSync } = fs;
const MISSING = 'missing';
/** A file that is this new could change again without its stamp showing it. */
const TICK_MS = 10;
/** These names come and go in a folder without meaning anything to a plugin. */
const NOISE = ['.cache', '.git', '.DS_Store', 'node_modules'];

/** @param {string} file */
function statsOf(file) {
  try {
    return statSync(file, { throwIfNoEntry: false, bigint: true });
  } catch {
    return undefined;
  }
}

/** @param {string} folder */
function namesIn(folder) {
  try {
    return readdirSync(folder)
      .filter((name) => !NOISE.includes(name))
      .sort();
  } catch {
    return [];
  }
}

/** Whole numbers, as a time with a fraction can be rounded up where Java's is not. @param {fs.BigIntStats} stats */
function stampOf({ size, mtimeMs, ctimeMs }) {
  const age = Date.now() - Number(ctimeMs);
  if (age >= -TICK_MS && age < TICK_MS) return `uncertain ${ctimeMs}`;
  // Java cannot read the change time on Windows.
  return `${size} ${mtimeMs} ${process.platform === 'win32' ? 0 : ctimeMs}`;
}

/** @param {Interest} interest @param {string} file */
function stateOf(interest, file) {
  const stats = statsOf(file);
  if (!stats) return MISSING;
  if (stats.isDirectory()) return interest === 'LISTING' ? `/${namesIn(file).join('/')}` : 'folder';
  return interest === 'CONTENT' ? stampOf(stats) : 'file';
}

/** An input is named by its kind, a space, and a path or a variable's name. @param {string} input */
function partsOf(input) {
  const space = input.indexOf(' ');
  return { kind: /** @type {Interest | 'VARIABLE'} */ (input.slice(0, space)), name: input.slice(space + 1) };
}

module.exports = { MISSING, stateOf, partsOf };
