// The adapter for web-dev-server.config.*. Its hooks see every request, so the project is served from here, file by
// file, as a Koa app; Hearth's part is the port, the guards, the resolver, the watcher and the socket.
const path = require('node:path');
const { current, warnOfOthers } = require('../config/current.js');
const { hasOnlyManifest, readManifest, scriptCalls } = require('../config/manifest.js');
const { Fault } = require('../faults.js');
const { flattenPlugins } = require('../plugins/hooks.js');
const { forBuild } = require('./build.js');
const { deliveryPlugin } = require('./delivery.js');
const { esbuildTargetPlugin } = require('./esbuild-target.js');
const { nodeResolvePlugin } = require('./node-resolve.js');

const SHORT_FLAGS = {
  c: 'config',
  r: 'rootDir',
  b: 'basePath',
  o: 'open',
  a: 'appIndex',
  w: 'watch',
  p: 'port',
  h: 'hostname',
};
const EXTENSIONS = ['.mjs', '.js', '.cjs', '.jsx', '.json', '.ts', '.tsx'];
const HONOURED = [
  'rootDir',
  'appIndex',
  'basePath',
  'mimeTypes',
  'middleware',
  'middlewares',
  'nodeResolve',
  'preserveSymlinks',
  'watch',
  'open',
  'http2',
  'sslKey',
  'sslCert',
  'hostname',
  'port',
  'plugins',
  'clearTerminalOnReload',
  'esbuildTarget',
  'injectWebSocket',
  'chokidarOptions',
  'debug',
];

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {import('../config/evaluate.js').Request} request */
async function writtenOptions(modules, request) {
  const calls = scriptCalls(readManifest(request.folder), ['wds', 'web-dev-server'], SHORT_FLAGS);
  const hasUsualName = path.basename(request.file).startsWith('web-dev-server.config.');
  const isForThisFile = (/** @type {unknown} */ named) =>
    named ? path.resolve(request.folder, String(named)) === request.file : hasUsualName;
  const call = calls.find(({ flags }) => hasOnlyManifest(request) || isForThisFile(flags.config));
  const { config: named, ...flags } = call?.flags ?? {};
  if (hasOnlyManifest(request) && !named) return flags;
  const exported = await modules.defaultExport(named ? path.resolve(request.folder, String(named)) : request.file);
  if (Object(exported) !== exported)
    throw new Fault('the config exports no object', { fix: 'end it with: export default { … }' });
  // The flag only turns it on, so the config's settings for it stay.
  if (exported.nodeResolve) delete flags.nodeResolve;
  return { ...exported, ...flags };
}

/** The index's URL. Its path starts from the project's folder, or else from the root. @param {string} written @param {string} folder @param {string} rootDir */
function appIndexOf(written, folder, rootDir) {
  const inRoot = path.relative(rootDir, path.resolve(folder, written));
  const exists = (/** @type {string} */ name) => current.trace.fileSystem().existsSync(path.join(rootDir, name));
  const isFromRoot = inRoot.startsWith('..') || (!exists(inRoot) && exists(written));
  return path.posix.join('/', (isFromRoot ? written : inRoot).replaceAll('\\', '/'));
}

/** @param {import('../modules/project-modules.js').ProjectModules} modules @param {import('../config/evaluate.js').Request} request */
async function adapt(modules, request) {
  const written = await writtenOptions(modules, request);
  warnOfOthers(written, HONOURED, (name) => `the option ${name}`);
  const resolving = Object(written.nodeResolve);
  warnOfOthers(
    resolving,
    [
      'exportConditions',
      'extensions',
      'mainFields',
      'dedupe',
      'browser',
      'resolveOnly',
      'moduleDirectories',
      'preferBuiltins',
    ],
    (name) => `the option nodeResolve.${name}`,
  );
  const rootDir = path.resolve(request.folder, written.rootDir ?? '');
  const plugins = await flattenPlugins(written.plugins);
  const options = {
    mimeTypes: {},
    hostname: 'localhost',
    // The HMR plugin decides by itself when a page reloads.
    watch: !plugins.some(({ name }) => name === 'hmr'),
    ...written,
    middleware: [...(written.middleware ?? []), ...(written.middlewares ?? [])],
    rootDir,
    appIndex: written.appIndex && appIndexOf(written.appIndex, request.folder, rootDir),
    plugins,
    basePath: (written.basePath ?? '').replace(/\/$/, ''),
  };
  const config = {
    root: rootDir,
    appType: 'custom',
    publicDir: false,
    envDir: false,
    debug: written.debug,
    resolve: {
      preserveSymlinks: written.preserveSymlinks,
      conditions: ['module', 'browser', ...(resolving.exportConditions ?? ['development|production'])],
      mainFields: resolving.mainFields,
      extensions: resolving.extensions ?? EXTENSIONS,
      modules: resolving.moduleDirectories ?? ['node_modules', 'web_modules'],
      dedupe: resolving.dedupe,
    },
    server: {
      host: written.hostname,
      port: written.port,
      open: written.open === true ? `${options.basePath}/` : written.open,
      https: written.http2 ? { key: written.sslKey, cert: written.sslCert } : undefined,
      watch: written.chokidarOptions,
    },
  };
  const asWritten = { options: written, plugins };
  if (request.building || request.previewing) {
    const built = forBuild(options, request.folder);
    return { config: { ...config, ...built.config }, plugins: built.plugins, written: asWritten };
  }
  options.plugins = [
    ...plugins,
    ...(written.esbuildTarget ? [esbuildTargetPlugin(written.esbuildTarget)] : []),
    ...(written.nodeResolve ? [nodeResolvePlugin(rootDir, resolving)] : []),
  ];
  return { config, plugins: [deliveryPlugin(options)], written: asWritten };
}

module.exports = { adapt };
