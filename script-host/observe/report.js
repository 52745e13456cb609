// What was observed, in the form in which the server stores it and checks it at a later start.
const path = require('node:path');
const { ancestors } = require('../modules/resolve.js');
const { noteCode, observer } = require('./observer.js');
const { MISSING, partsOf, stateOf } = require('./states.js');

/** A package manager rewrites one of these whenever it changes what an import would find. */
const INSTALL_MARKS = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];
const PACKAGE_FOLDER = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\.][^/\\]*(?=[/\\])/;

let codeCounted = 0;

/** The code that has been loaded, with the manifests that led to it. */
function loadedCode() {
  observer.collect();
  if (observer.code.size !== codeCounted) {
    for (const file of [...observer.code.keys()].slice(codeCounted)) {
      const folder = PACKAGE_FOLDER.exec(file)?.[0];
      if (folder) noteCode(path.join(folder, 'package.json'));
    }
    codeCounted = observer.code.size;
  }
  return [...observer.code].filter(([file]) => !observer.written.has(file));
}

/** @param {string} file */
function isOwnDoing(file) {
  return observer.written.has(file) || [...observer.written].some((other) => other.startsWith(file + path.sep));
}

/**
 * A plugin's own files are its outputs. They do not count among its inputs, nor do their names in a listing.
 * @param {Iterable<[string, string]>} reads @returns {[string, string][]}
 */
function withoutOutputs(reads) {
  if (observer.written.size === 0) return [...reads];
  return [...reads].flatMap(([input, state]) => {
    const { kind, name } = partsOf(input);
    if (kind === 'VARIABLE') return [[input, state]];
    if (observer.written.has(name) || (state === MISSING && isOwnDoing(name))) return [];
    if (kind !== 'LISTING') return [[input, state]];
    const now = stateOf(kind, name);
    const others = (/** @type {string} */ listing) =>
      listing.split('/').filter((entry) => entry && !isOwnDoing(path.join(name, entry)));
    return [[input, now === state || String(others(now)) === String(others(state)) ? now : state]];
  });
}

/** @param {import('./owner.js').Owner} owner */
function inputsOf(owner) {
  return withoutOutputs([...owner.reads].map(([input, { state }]) => [input, state]));
}

/** @param {string} folder the project's @returns {Record<string, string>} */
function codeInputs(folder) {
  const marks = ancestors(folder).flatMap((above) =>
    INSTALL_MARKS.map((name) => path.join(above, 'node_modules', name)),
  );
  for (const mark of marks) noteCode(mark);
  return Object.fromEntries(loadedCode().map(([file, state]) => [`CONTENT ${file}`, state]));
}

/** A start with no engine needs the files that plugins wrote to be as they left them. @param {string} folder */
function startInputs(folder) {
  const outputs = [...observer.written]
    .filter((file) => file.startsWith(folder + path.sep))
    .map((file) => [`CONTENT ${file}`, stateOf('CONTENT', file)])
    .filter(([, state]) => state !== MISSING);
  return Object.fromEntries([...withoutOutputs(observer.startReads), ...outputs]);
}

module.exports = { loadedCode, inputsOf, codeInputs, startInputs };
