// `server.moduleGraph`: a view of the gateway's graph, asked for as it is read.
const { moduleInfo } = require('../plugins/context.js');
const { gateway } = require('./gateway.js');

/** @type {Map<string, ModuleNode>} */
const nodes = new Map();
const FOUND_FOR_MS = 1000;
/** @type {{ node?: ModuleNode, at: number }} */
let lastFound = { at: 0 };

/** @param {string} by @param {string} [value] @returns {ModuleNode[]} */
function find(by, value) {
  return gateway.askAndWait('modules', { by, value }).modules.map(nodeOf);
}

class ModuleNode {
  transformResult = null;
  environment = 'client';
  lastHMRTimestamp = 0;

  /** @param {string} id @param {string} url */
  constructor(id, url) {
    this.id = id;
    this.url = url;
    this.file = id.replace(/\?.*/s, '');
    this.type = /[?&]direct\b/.test(id) ? 'css' : 'js';
    this.meta = moduleInfo(id).meta;
  }

  get importers() {
    return new Set(find('import', this.id));
  }

  get importedModules() {
    return new Set(find('importer', this.id));
  }

  get clientImportedModules() {
    return this.importedModules;
  }

  get isSelfAccepting() {
    return find('selfAccepting', this.id).length > 0;
  }
}

/** @param {{ id: string, url: string }} module */
function nodeOf({ id, url }) {
  if (!nodes.has(id)) nodes.set(id, new ModuleNode(id, url));
  return /** @type {ModuleNode} */ (nodes.get(id));
}

/**
 * A plugin that gathers asks for its virtual module with each one that it sees, and a busy server is slow to answer.
 * @param {string} id
 */
function getModuleById(id) {
  if (Date.now() - lastFound.at > FOUND_FOR_MS || lastFound.node?.id !== id) {
    lastFound = { node: find('id', id)[0], at: Date.now() };
  }
  return lastFound.node;
}

const moduleGraph = {
  getModuleById,
  getModuleByUrl: async (/** @type {string} */ url) => find('url', url)[0],
  ensureEntryFromUrl: async (/** @type {string} */ url) => find('url', url)[0] ?? nodeOf({ id: url, url }),
  createFileOnlyEntry: (/** @type {string} */ file) => nodeOf({ id: file, url: `/@fs${file}` }),
  getModulesByFile(/** @type {string} */ file) {
    const found = find('file', file);
    return found.length > 0 ? new Set(found) : undefined;
  },
  /**
   * As part of a hot update, the module waits for the changed files, from which the plugin makes it.
   * @param {ModuleNode | undefined} node @param {unknown} [_seen] @param {number} [_timestamp]
   */
  invalidateModule(node, _seen, _timestamp, isHmr = false) {
    if (node) gateway.tell(isHmr ? 'refresh' : 'invalidate', { ids: [node.id] });
  },
  invalidateAll: () => gateway.tell('invalidate', { ids: find('all').map(({ id }) => id) }),
  onFileChange: (/** @type {string} */ file) =>
    gateway.tell('invalidate', { ids: find('file', file).map(({ id }) => id) }),
  get idToModuleMap() {
    return new Map(find('all').map((node) => [node.id, node]));
  },
  get urlToModuleMap() {
    return new Map(find('all').map((node) => [node.url, node]));
  },
  get fileToModulesMap() {
    const byFile = new Map();
    for (const node of find('all')) byFile.set(node.file, (byFile.get(node.file) ?? new Set()).add(node));
    return byFile;
  },
};

module.exports = { moduleGraph, nodeOf };
