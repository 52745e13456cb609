// The `resolve` option. Reboost hands it to enhanced-resolve. Hearth's own resolver is faster and takes the usual
// settings, so that library is asked only where a config needs it.
const fs = require('node:fs');
const path = require('node:path');
const { askAndWait } = require('../channel.js');
const { Fault } = require('../faults.js');
const { statsOf } = require('../modules/files.js');
const { serializeObject } = require('../plugins/cache-key.js');
const { DefaultConfig } = require('./defaults.js');

const BUILT_IN = ['alias', 'conditionNames', 'extensions', 'mainFields', 'mainFiles', 'modules', 'symlinks'];
const EMPTY = '\0reboost-empty.cjs';

/** @param {string} rootDir @param {any} target @returns {any} */
function anchored(rootDir, target) {
  if (Array.isArray(target)) return target.map((item) => anchored(rootDir, item));
  return typeof target === 'string' && target.startsWith('.') ? path.resolve(rootDir, target) : target;
}

/** @param {any} options Reboost's @param {object} [overrides] */
function libraryResolver({ resolve, rootDir }, overrides) {
  const folders = [resolve.modules].flat();
  const alias = Array.isArray(resolve.alias)
    ? resolve.alias.map((/** @type {any} */ item) => ({ ...item, alias: anchored(rootDir, item.alias) }))
    : Object.fromEntries(
        Object.entries(resolve.alias ?? {}).map(([name, target]) => [name, anchored(rootDir, target)]),
      );
  return require('enhanced-resolve/lib/ResolverFactory').createResolver({
    conditionNames: ['browser', 'module', 'import', 'require', 'default'],
    roots: [rootDir],
    ...resolve,
    alias,
    // A plugin's peers are the project's packages, wherever the plugin lies.
    modules: [...new Set([...folders, ...folders.map((folder) => path.resolve(rootDir, folder))])],
    ...overrides,
    fileSystem: fs,
    useSyncFileSystemCalls: true,
  });
}

/** @param {any} resolve the option, with its defaults */
function needsLibrary(resolve) {
  const isUsual = (/** @type {string} */ name) =>
    BUILT_IN.includes(name) ||
    JSON.stringify(resolve[name]) === JSON.stringify(Reflect.get(DefaultConfig.resolve, name));
  return (
    !Object.keys(resolve).every(isUsual) ||
    Object.values(resolve.alias ?? {}).some((target) => typeof target !== 'string')
  );
}

/** The `resolve` that plugins are given. @param {any} options Reboost's */
function resolveFunction(options) {
  /** @param {string} from a file or a folder @param {string} request @param {object} [overrides] */
  return (from, request, overrides) => {
    const folder = statsOf(from)?.isDirectory() ? from : path.dirname(from);
    const question = { source: request, importer: path.join(folder, 'index.js'), kind: 'IMPORT' };
    const own = overrides || needsLibrary(options.resolve) ? undefined : askAndWait('resolve', question).id;
    return own ?? libraryResolver(options, overrides).resolveSync({}, folder, request);
  };
}

/** @param {any} options Reboost's */
function libraryPlugin(options) {
  const resolver = libraryResolver(options);
  /** @this {any} @param {string} source @param {string} [importer] */
  function handler(source, importer = '') {
    if (!path.isAbsolute(importer) || /\.(css|s[ac]ss|less)\b[^/]*$/.test(importer)) return undefined;
    const seen = { fileDependencies: new Set(), missingDependencies: new Set() };
    /** @type {string | false | undefined} */
    let found;
    /** @type {any} */
    let failure;
    resolver.resolve(
      {},
      path.dirname(importer),
      source,
      seen,
      (/** @type {Error | null} */ error, /** @type {any} */ file) => {
        found = file;
        failure = error;
      },
    );
    for (const file of [...seen.fileDependencies, ...seen.missingDependencies])
      if (!statsOf(file)?.isDirectory()) this.addWatchFile(file);
    if (found !== undefined) return found === false ? EMPTY : found;
    if (require('node:module').builtinModules.includes(source)) return undefined;
    // Any other error says more than this one, such as that a package does not export a path.
    if (failure && !failure.message.startsWith("Can't resolve")) throw failure;
    throw new Fault(`cannot find "${source}" under the config's resolve options`, {
      fix: 'correct the import, or those options.',
    });
  }
  return {
    name: 'reboost:resolve',
    enforce: 'pre',
    key: serializeObject(options.resolve),
    resolveId: { filter: { id: { exclude: /^(\0|\/\/|\w\w+:|reboost\/)/ } }, handler },
    load: { filter: { id: new RegExp(`^${EMPTY}$`) }, handler: () => 'module.exports = {};' },
  };
}

/** The option in Vite's shape, and the plugins that do the rest. @param {any} options Reboost's */
function resolveOptions(options) {
  const { alias, extensions, mainFields, mainFiles, modules, conditionNames, symlinks } = options.resolve;
  const plugins = needsLibrary(options.resolve) ? [libraryPlugin(options)] : [];
  const aliases = Object.entries(plugins.length > 0 ? {} : (alias ?? {})).map(([name, target]) => ({
    find: name.endsWith('$') ? new RegExp(`^${name.slice(0, -1).replace(/\W/g, '\\$&')}$`) : name,
    replacement: anchored(options.rootDir, target),
  }));
  const resolve = {
    alias: aliases,
    extensions,
    mainFields,
    mainFiles,
    modules,
    conditions: conditionNames,
    preserveSymlinks: !symlinks,
  };
  return { resolve, plugins };
}

module.exports = { resolveOptions, resolveFunction };
