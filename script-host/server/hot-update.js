// Tells plugins of changed files, and lets them choose the modules that an update is for.
const fs = require('node:fs');
const path = require('node:path');
const { container } = require('../plugins/container.js');
const { PluginContext } = require('../plugins/context.js');
const { callEach, callHook, inHookOrder } = require('../plugins/hooks.js');
const { tellInnerServers } = require('../vite/installed.js');
const { nodeOf } = require('./module-graph.js');
const { server } = require('./server.js');
const { arrivalsIn, isFolder, watcher, watchesFolder } = require('./watcher.js');

/** @typedef {{ file: string, kind: 'CREATED' | 'EDITED' | 'DELETED', modules: { id: string, url: string }[] }} Change */

const ROLLUP_EVENTS = { CREATED: 'create', EDITED: 'update', DELETED: 'delete' };
const CHOKIDAR_EVENTS = { CREATED: 'add', EDITED: 'change', DELETED: 'unlink' };

/** @param {Change} change @returns {Promise<string[] | undefined>} the ids to update, if a plugin chose them */
async function announce({ file, kind, modules: affected }) {
  const type = ROLLUP_EVENTS[kind];
  if (kind === 'EDITED') await tellInnerServers(file);
  watcher.emit(CHOKIDAR_EVENTS[kind], file);
  watcher.emit('all', CHOKIDAR_EVENTS[kind], file);
  await callEach(container.plugins, 'watchChange', (plugin) => new PluginContext(plugin), [file, { event: type }]);
  const update = {
    type,
    file,
    timestamp: Date.now(),
    modules: affected.map(nodeOf),
    read: () => fs.promises.readFile(file, 'utf8'),
    server,
  };
  const hooked = container.plugins.map((plugin) => ({
    plugin,
    either: plugin.hotUpdate ?? (kind === 'EDITED' && plugin.handleHotUpdate),
  }));
  let chosen;
  // A hook that reads the changed file takes nothing from it that its next transform would not.
  const work = { file: path.resolve(file), claimed: new Map(), isOver: true };
  for (const { plugin } of inHookOrder(hooked, 'either')) {
    const modules = await callHook(
      plugin,
      plugin.hotUpdate ? 'hotUpdate' : 'handleHotUpdate',
      new PluginContext(plugin),
      [update],
      undefined,
      work,
    );
    if (Array.isArray(modules)) {
      update.modules = modules.filter(Boolean);
      chosen = update.modules.map(({ id }) => id);
    }
  }
  return chosen;
}

/** @param {{ changes: Change[] }} batch */
async function changed({ changes }) {
  const choices = [];
  for (const change of changes) {
    const arrivals = watchesFolder(change.file) ? arrivalsIn(change.file) : [];
    const unreported = arrivals.filter((file) => !changes.some((other) => other.file === file));
    /** @type {Change[]} */
    const events = isFolder(change.file)
      ? unreported.map((file) => ({ file, kind: 'CREATED', modules: [] }))
      : [change];
    for (const event of events) {
      const ids = await announce(event);
      if (ids) choices.push({ file: event.file, ids });
    }
  }
  return { choices };
}

module.exports = { changed };
