// What all of a known plugin's work depends on, in a form that is the same in every checkout: the code that was loaded,
// and the files and variables that the plugin read. A cache entry names such a list, and the state that it was in.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { ancestors } = require('../modules/resolve.js');
const { observer, unobserved } = require('../observe/observer.js');
const { inputsOf, loadedCode } = require('../observe/report.js');
const { partsOf, stateOf } = require('../observe/states.js');
const { container } = require('../plugins/container.js');

/** @typedef {{ id: string, state: string, text: string }} List */

/** Packages that differ between systems, and a package manager's own notes. */
const OF_ONE_SYSTEM =
  /node_modules\/(\.[\w.-]+$|(@[^/]+\/)?([^/]*-)?(linux|darwin|win32|freebsd|android|wasm32)[^/]*\/|fsevents\/|detect-libc\/)|\.node$/;
/** Variables that describe the machine or the terminal, on which no known plugin's output depends. */
const OF_ONE_MACHINE =
  /^(\*|_|CI|HOME|PATH|P?WD|OLDPWD|SHELL|SHLVL|USER.*|LOGNAME|LANG|LC_.*|T(E?MP|MPDIR|Z)|.*TERM.*|.*COLOR.*|DEBUG.*|npm_.*|NODE_(?!ENV).*|XDG_.*|GITHUB_.*|GITLAB_.*|HEARTH_.*|APPDATA|OSTYPE)$/;

/** @type {Map<string, { stamp: string, digest: string }>} */
const digests = new Map();
/** @type {Map<string, List>} */
const lists = new Map();
/** @type {{ count: number, list: List | undefined }} */
let code = { count: -1, list: undefined };
/** @type {Map<object, { key: string, list: List }>} */
const readLists = new Map();
/** @type {string | undefined} */
let top;

/** @param {string | Buffer} data */
function digestOf(data) {
  return createHash('sha256').update(data).digest('hex');
}

/** The highest folder that belongs with the project. What lies outside it is one machine's. */
function topFolder() {
  const marks = ['package.json', 'node_modules', '.git'];
  const isMarked = (/** @type {string} */ folder) => marks.some((name) => fs.existsSync(path.join(folder, name)));
  const home = require('node:os').homedir();
  const above = ancestors(path.resolve(container.config.root)).filter((folder) => !home.startsWith(folder));
  top ??= above.findLast(isMarked) ?? path.resolve(container.config.root);
  return top;
}

/** @param {string} file @param {string} stamp */
function contentOf(file, stamp) {
  if (!/^\d/.test(stamp) || !fs.statSync(file).isFile()) return stamp;
  if (digests.get(file)?.stamp !== stamp) {
    const bytes = fs.readFileSync(file);
    // Git may check a project's own files out with other line ends.
    const text = file.includes('node_modules') ? bytes : bytes.toString('latin1').replaceAll('\r\n', '\n');
    digests.set(file, { stamp, digest: digestOf(text) });
  }
  return digests.get(file)?.digest;
}

/** @param {string} input with its path from the root */
function portableStateOf(input) {
  const { kind, name } = partsOf(input);
  if (kind === 'VARIABLE') return JSON.stringify(process.env[name]);
  const file = path.resolve(container.config.root, name);
  const state = stateOf(kind, file);
  return kind === 'CONTENT' ? contentOf(file, state) : state;
}

/** @param {[string, string][]} reads @returns {List | undefined} nothing if a path is no longer as it was read */
function listOf(reads) {
  const inputs = [];
  for (const [input, state] of reads) {
    const { kind, name } = partsOf(input);
    if (kind === 'VARIABLE') {
      if (!OF_ONE_MACHINE.test(name)) inputs.push(input);
    } else if (name.startsWith(topFolder()) || (name.includes('node_modules') && /^\d/.test(state))) {
      const relative = path.relative(container.config.root, name).replaceAll('\\', '/');
      if (OF_ONE_SYSTEM.test(relative)) continue;
      if (stateOf(kind, name) !== state) return undefined;
      inputs.push(`${kind} ${relative}`);
    }
  }
  const text = JSON.stringify(inputs.sort());
  const list = { id: digestOf(text), state: digestOf(inputs.map(portableStateOf).join('\n')), text };
  lists.set(list.id, list);
  return list;
}

/** Code stays as it was loaded, so its list is made again only when more has come. */
function codeList() {
  observer.collect();
  if (observer.code.size !== code.count) {
    const list = listOf(loadedCode().map(([file, stamp]) => [`CONTENT ${file}`, stamp]));
    code = { count: observer.code.size, list };
  }
  return code.list;
}

/** A list says what was read, whatever the disk holds by now. @param {import('../observe/owner.js').Owner} owner */
function readList(owner) {
  const reads = inputsOf(owner);
  const key = reads.join();
  const last = readLists.get(owner);
  const list = last?.key === key ? last.list : listOf(reads);
  if (list) readLists.set(owner, { key, list });
  return list;
}

/** @param {Iterable<import('../observe/owner.js').Owner>} owners @returns {(List | undefined)[]} */
function listsOf(owners) {
  return unobserved(() => [codeList(), ...[...owners].map(readList)]);
}

/**
 * The state that a list is in here. It may come from the hub, and is only ever compared. One that holds nothing but
 * packages' files is fixed, as this engine keeps the code that it has loaded.
 * @param {{ text: string }} list
 */
function check({ text }) {
  /** @type {string[]} */
  const inputs = JSON.parse(text);
  const state = unobserved(() => digestOf(inputs.map(portableStateOf).join('\n')));
  return { state, isFixed: inputs.every((input) => /^CONTENT .*node_modules\//.test(input)) };
}

/** @param {{ id: string }} list one that an outcome has named */
function textOf({ id }) {
  return { text: lists.get(id)?.text };
}

module.exports = { listsOf, check, textOf };
