// The `this` of a Reboost hook.
const path = require('node:path');
const { askAndWait, log } = require('../channel.js');
const { Resolver } = require('../modules/resolve.js');
const { statsOf } = require('../modules/files.js');
const { moduleInfo } = require('../plugins/context.js');
const { chain, positionsOf } = require('../plugins/source-maps.js');

/** @param {string} from a file or a folder @param {string} request @param {any} [overrides] of the resolve options */
function resolveNow(from, request, overrides) {
  const folder = statsOf(from)?.isDirectory() ? from : path.dirname(from);
  const own =
    overrides &&
    new Resolver(
      overrides.conditionNames ?? ['import', 'require'],
      undefined,
      overrides.extensions,
      overrides.mainFields,
    );
  const found =
    own?.resolve(request, folder) ??
    askAndWait('resolve', { source: request, importer: path.join(folder, 'index.js'), kind: 'IMPORT' }).id;
  if (!found) throw new Error(`cannot find "${request}" from ${folder}`);
  return found;
}

/** @param {any} options Reboost's @param {any} host the context of the hook that runs these @param {string} file */
function contextFor(options, host, file) {
  const rootRelative = (/** @type {string} */ target) => path.relative(options.rootDir, target).replaceAll('\\', '/');
  return {
    config: options,
    meta: moduleInfo(file).meta,
    resolve: resolveNow,
    rootRelative,
    addDependency: (/** @type {string} */ dependency) => host.addWatchFile(dependency),
    emitWarning: (/** @type {string} */ message) => log('warn', message),
    getCompatibleSourceMap: (/** @type {any} */ map) => ({
      ...map,
      sourceRoot: undefined,
      sources: map.sources?.map((/** @type {string} */ source) =>
        rootRelative(path.resolve(options.rootDir, source || file)),
      ),
    }),
    getSourceMapComment: (/** @type {unknown} */ map) =>
      `\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`,
    mergeSourceMaps: (/** @type {any} */ older, /** @type {any} */ newer) => ({
      ...older,
      ...chain([older, positionsOf(newer) ?? newer]),
    }),
    get chalk() {
      return require('./chalk.js').chalk;
    },
    get MagicString() {
      return require('magic-string');
    },
  };
}

module.exports = { contextFor, resolveNow };
