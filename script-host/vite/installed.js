// The project's own copies of Vite and its plugins, loaded on first use, for what Hearth does not do itself.
const { createRequire } = require('node:module');
const path = require('node:path');
const { current } = require('../config/current.js');
const { Fault } = require('../faults.js');
const { Resolver } = require('../modules/resolve.js');
const { platform } = require('../platform.js');

/** pnpm keeps a package's own Vite out of the project's reach, so it is also sought from these. */
const BRINGS_VITE = ['vitest', '@storybook/builder-vite'];

/** @param {string} name a package's @returns {string | undefined} its entry file */
function findInstalled(name) {
  const resolver = new Resolver(['node', 'import']);
  const folders = [...(current.request ? [path.dirname(current.request.file)] : []), process.cwd()];
  const from = (/** @type {string} */ wanted, /** @type {string[]} */ places) =>
    places.map((folder) => resolver.resolve(wanted, folder)).find(Boolean);
  const carriers = () => BRINGS_VITE.flatMap((carrier) => from(carrier, folders) ?? []).map(path.dirname);
  return from(name, folders) ?? from(name, carriers());
}

/** @param {string} name a package's @param {string} use what needs it */
function entryOf(name, use) {
  const file = findInstalled(name);
  if (!file) throw new Fault(`${use} needs the package ${name}. Run: npm install -D ${name}`, { fix: 'install it.' });
  if (platform.name === 'graal') throw new Fault(`${use} cannot run on GraalJS`, { fix: 'put Node on the PATH.' });
  return file;
}

/** @param {string} name @param {string} use @returns {Promise<any>} */
function importInstalled(name, use) {
  return import(require('node:url').pathToFileURL(entryOf(name, use)).href);
}

/** For synchronous APIs. Node can require an ES module from version 20.19. @param {string} name @param {string} use */
function requireInstalled(name, use) {
  const file = entryOf(name, use);
  return createRequire(file)(file);
}

/** @param {any} vite @param {string} name */
function exportOf(vite, name) {
  if (vite[name]) return vite[name];
  throw new Fault(`Vite ${vite.version}, which the project has, lacks ${name}`, { fix: 'install a Vite that has it.' });
}

/** An asynchronous function of Vite's. @param {string} name */
function lent(name) {
  return async (/** @type {unknown[]} */ ...args) =>
    exportOf(await importInstalled('vite', `Vite's ${name}`), name)(...args);
}

/** A synchronous function of Vite's, or a class. @param {string} name @returns {any} */
function lentNow(name) {
  const real = () => exportOf(requireInstalled('vite', `Vite's ${name}`), name);
  function placeholder() {}
  return new Proxy(placeholder, {
    apply: (_, self, args) => Reflect.apply(real(), self, args),
    construct: (_, args, target) => Reflect.construct(real(), args, target),
    get: (own, key) => (key === 'prototype' ? real().prototype : Reflect.get(own, key)),
  });
}

/** The servers that plugins have made for their own work. @type {Set<any>} */
const innerServers = new Set();

/** @param {object} [config] */
async function createServer(config) {
  const server = await lent('createServer')(config);
  innerServers.add(server);
  return server;
}

/** Their watchers are slower than Hearth's, and a hook must not find an old module there. @param {string} file */
async function tellInnerServers(file) {
  if (innerServers.size === 0) return;
  for (const server of innerServers) server.watcher.emit('change', file);
  await new Promise(setImmediate);
}

module.exports = { createServer, tellInnerServers, importInstalled, requireInstalled, findInstalled, lent, lentNow };
