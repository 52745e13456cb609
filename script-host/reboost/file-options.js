// The options that choose files: `commonJSInterop`, `sourceMaps` and `watchOptions`. Each costs a hook, so it gets one
// only where the config sets it.
const fs = require('node:fs');
const path = require('node:path');
const { log } = require('../channel.js');
const { serializeObject } = require('../plugins/cache-key.js');
const { transformWithEsbuild } = require('../vite/transform.js');
const { MODULES_BASE } = require('./defaults.js');
const { chosenBy } = require('./matchers.js');

/** The Java class ModuleRoutes links no source map to a module that has this line. */
const NO_SOURCE_MAP = '//! no source map';
const AS_GLOBALS = { require: 'globalThis.require', module: 'globalThis.module', exports: 'globalThis.exports' };
const SCRIPT = /^[^?\0]*\.(c?js|es6?)$/;

/** In a file that is not converted, `require`, `module` and `exports` are the page's globals, as in Electron.
 * @param {any} options Reboost's */
function interopPlugin({ commonJSInterop, rootDir }) {
  const isChosen = chosenBy(commonJSInterop, rootDir);
  /** @param {string} code @param {string} file */
  const handler = (code, file) =>
    (commonJSInterop.mode === 0 || !isChosen(file)) && /\b(require|module|exports)\b/.test(code)
      ? transformWithEsbuild(code, file, { loader: 'jsx', jsx: 'preserve', charset: 'utf8', define: AS_GLOBALS })
      : undefined;
  const key = () => serializeObject(commonJSInterop);
  return {
    name: 'reboost:commonjs',
    enforce: 'pre',
    key: key(),
    getCacheKey: key,
    transform: { filter: { id: SCRIPT }, handler },
  };
}

/** @param {any} options Reboost's */
function sourceMapsPlugin({ sourceMaps, rootDir }) {
  const isChosen = chosenBy(sourceMaps, rootDir);
  return {
    name: 'reboost:source-maps',
    enforce: 'post',
    transform: (/** @type {string} */ code, /** @type {string} */ id) =>
      isChosen(id.replace(/\?.*/s, '')) ? undefined : `${code}\n${NO_SOURCE_MAP}\n`,
  };
}

/** As in Reboost, an edit to a file that is not watched updates no page, and shows at the next reload.
 * @param {any} options Reboost's */
function watchPlugin({ watchOptions, rootDir }) {
  const isWatched = chosenBy(watchOptions, rootDir);
  return {
    name: 'reboost:watch',
    watchesOwnFiles: true,
    handleHotUpdate: (/** @type {{ file: string }} */ { file }) => (isWatched(file) ? undefined : []),
  };
}

/** @param {any} options with their defaults @param {any} written @param {boolean} isBuilt */
function fileOptionPlugins(options, written, isBuilt) {
  const chooses = (/** @type {any} */ option) => option?.include !== undefined || option?.exclude !== undefined;
  const interop =
    chooses(written.commonJSInterop) || options.commonJSInterop.mode === 0 ? [interopPlugin(options)] : [];
  const serving = [
    chooses(written.sourceMaps) && sourceMapsPlugin(options),
    chooses(written.watchOptions) && watchPlugin(options),
  ];
  return { plugins: [...interop, ...(isBuilt ? [] : serving.filter(Boolean))], forPackages: interop };
}

/** `log.responseTime` and `log.watchList`. @param {any} options Reboost's @returns {import('../server/koa.js').Middleware} */
function requestLog({ log: wanted, watchOptions, rootDir }) {
  const isWatched = chosenBy(watchOptions, rootDir);
  const listed = new Set();
  return (context, next) => {
    const name = decodeURIComponent(context.path.slice(MODULES_BASE.length));
    const file = name.startsWith('@fs/') ? path.resolve('/', name.slice('@fs/'.length)) : path.join(rootDir, name);
    if (!context.path.startsWith(MODULES_BASE) || !fs.existsSync(file)) return next();
    const start = performance.now();
    if (wanted.watchList && isWatched(file) && !listed.has(file)) log('info', `Watching ${name}`);
    listed.add(file);
    if (wanted.responseTime)
      context.res.on('finish', () =>
        log('info', `Response time of ${name}: ${(performance.now() - start).toFixed(1)} ms`),
      );
    return next();
  };
}

module.exports = { fileOptionPlugins, requestLog };
