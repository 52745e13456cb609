// The hooks that only a build runs, in the order of the functions here. The Java class OutputHooks calls them.
const { log } = require('../channel.js');
const { container } = require('../plugins/container.js');
const { PluginContext, moduleInfo } = require('../plugins/context.js');
const { callEach, callHook, inHookOrder, nameOf } = require('../plugins/hooks.js');
const { positionsOf } = require('../plugins/source-maps.js');
const { takeAddedStyles, takeReplacedStyles } = require('../vite/styles.js');
const { Bundle, describe } = require('./bundle.js');
const emitted = require('./emitted.js');

const ADDITIONS = ['banner', 'intro', 'outro', 'footer'];
const RENDER_HOOKS = ['renderStart', 'renderChunk', 'augmentChunkHash', ...ADDITIONS];
const BUNDLE_HOOKS = ['transformIndexHtml', 'generateBundle', 'writeBundle'];
const UNHONOURED_HOOKS = ['renderDynamicImport', 'resolveFileUrl'];

/** @typedef {{ options: any, emitted: Record<string, string>, files: import('./bundle.js').File[] }} Request */

/** @type {{ options: any, bundle: Bundle }[]} */
let outputs = [];
let phase = 'new';
let hasStartedRendering = false;

const contextOf = (/** @type {any} */ plugin) => new PluginContext(plugin);
const hasAny = (/** @type {string[]} */ hooks) =>
  container.plugins.some((plugin) => hooks.some((hook) => plugin[hook]));

/** The first build's `buildStart` ran when the plugins started. Says what the server need not send. */
async function started() {
  if (phase !== 'new') {
    emitted.forget();
    await require('../plugins/start.js').buildStart();
  }
  [outputs, phase, hasStartedRendering] = [[], 'loading', false];
  for (const plugin of container.plugins) {
    for (const hook of UNHONOURED_HOOKS.filter((name) => plugin[name]))
      log('once', `Hearth does not honour the ${hook} hook of the plugin ${nameOf(plugin)}`);
  }
  const needs = {
    render: RENDER_HOOKS,
    bundle: BUNDLE_HOOKS,
    parsed: ['moduleParsed'],
    modules: ['buildEnd', ...RENDER_HOOKS, ...BUNDLE_HOOKS],
  };
  return { wanted: Object.entries(needs).flatMap(([need, hooks]) => (hasAny(hooks) ? [need] : [])) };
}

function emittedChunks() {
  return { chunks: emitted.takeChunks() };
}

/** @typedef {{ modules: { id: string, importedIds: string[], dynamicallyImportedIds: string[] }[] }} Modules */

/** @param {Modules} batch */
async function parsed({ modules }) {
  for (const module of modules) {
    for (const id of [...module.importedIds, ...module.dynamicallyImportedIds]) moduleInfo(id);
    await callEach(container.plugins, 'moduleParsed', contextOf, [Object.assign(moduleInfo(module.id), module)]);
  }
  return {};
}

/** @param {Modules} graph */
async function loaded({ modules }) {
  for (const module of modules) Object.assign(moduleInfo(module.id), module, { importers: [], dynamicImporters: [] });
  for (const { id, importedIds, dynamicallyImportedIds } of modules) {
    for (const imported of importedIds) moduleInfo(imported).importers.push(id);
    for (const imported of dynamicallyImportedIds) moduleInfo(imported).dynamicImporters.push(id);
  }
  phase = 'rendering';
  await callEach(container.plugins, 'buildEnd', contextOf, []);
  return { assets: emitted.endLoading() };
}

/** @param {Request} request */
async function beginOutput({ options, emitted: names }) {
  const { rollupOptions } = container.config.build;
  const all = { ...[rollupOptions.output].flat()[outputs.length], ...options };
  emitted.learnNames(names);
  if (!hasStartedRendering) await callEach(container.plugins, 'renderStart', contextOf, [all, rollupOptions]);
  hasStartedRendering = true;
  return all;
}

/** Each step is a change to a chunk, with the map that leads back through it. @param {Request} request */
async function render(request) {
  const options = await beginOutput(request);
  const chunks = request.files.map(describe);
  const meta = { chunks: Object.fromEntries(chunks.map((chunk) => [chunk.fileName, chunk])) };
  const results = [];
  const addedStyles = [];
  for (const [index, chunk] of chunks.entries()) {
    const ownModules = Object.keys(chunk.modules ?? {});
    let code = request.files[index].text ?? '';
    /** @type {{ code: string, map: string }[]} */
    const steps = [];
    const take = (/** @type {any} */ result) => {
      const changed = typeof result === 'string' ? result : result?.code?.toString();
      if (changed === undefined || changed === code) return;
      const positions = options.sourcemap && positionsOf(result.map);
      code = changed;
      steps.push({ code, map: positions ? JSON.stringify(positions) : '' });
    };
    take(await withAdditions(code, chunk));
    for (const plugin of inHookOrder(container.plugins, 'renderChunk'))
      take(await callHook(plugin, 'renderChunk', contextOf(plugin), [code, chunk, options, meta]));
    addedStyles.push(...takeAddedStyles(ownModules, Object.keys(chunk.modules ?? {})));
    const salts = await callEach(container.plugins, 'augmentChunkHash', contextOf, [chunk]);
    results.push({ steps, salt: salts.filter(Boolean).join('') });
  }
  return { results, styles: takeReplacedStyles(), addedStyles: Object.fromEntries(addedStyles) };
}

/** @param {string} code @param {object} chunk */
async function withAdditions(code, chunk) {
  const texts = [];
  for (const hook of ADDITIONS) {
    let text = '';
    for (const plugin of inHookOrder(container.plugins, hook)) {
      const written = plugin[hook].handler ?? plugin[hook];
      const added = typeof written === 'string' ? written : await callHook(plugin, hook, contextOf(plugin), [chunk]);
      text += added ? `${added}\n` : '';
    }
    texts.push(text);
  }
  if (texts.join('') === '') return undefined;
  const [banner, intro, outro, footer] = texts;
  const text = new /** @type {any} */ (require('magic-string'))(code).prepend(banner + intro).append(outro + footer);
  return { code: text.toString(), map: text.generateMap({ hires: 'boundary' }) };
}

/** @param {Request} request */
async function generate(request) {
  const options = await beginOutput(request);
  const bundle = new Bundle(request.files);
  emitted.addTo(bundle.files);
  for (const page of Object.values(bundle.files).filter((file) => file.page)) {
    const chunk = Object.values(bundle.files).find((file) => file.facadeModuleId === page.page);
    const place = { path: `/${page.fileName}`, filename: page.page, bundle: bundle.files, chunk };
    page.source = (await require('../server/html.js').transform({ ...place, html: page.source, stage: 'built' })).html;
  }
  await callEach(container.plugins, 'generateBundle', contextOf, [options, bundle.files, true]);
  emitted.endOutput();
  outputs.push({ options, bundle });
  hasStartedRendering = false;
  return { files: bundle.changes() };
}

/** @param {{ index: number }} output */
async function written({ index }) {
  const { options, bundle } = outputs[index];
  await callEach(container.plugins, 'writeBundle', contextOf, [options, bundle.files]);
  return {};
}

/** After a failure the hooks' own faults are only warned of, so that they never hide it. @param {{ problem?: string }} outcome */
async function ended({ problem }) {
  if (!problem) {
    await callEach(container.plugins, 'closeBundle', contextOf, []);
    return {};
  }
  for (const hook of [phase === 'loading' ? 'buildEnd' : 'renderError', 'closeBundle'])
    await callEach(container.plugins, hook, contextOf, [new Error(problem)]).catch((error) =>
      log('warn', error.message),
    );
  return {};
}

module.exports = { started, emittedChunks, parsed, loaded, render, generate, written, ended };
