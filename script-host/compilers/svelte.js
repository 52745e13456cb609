// Svelte 5's components and rune modules. A component's CSS is handed back for a module of its own.
const path = require('node:path');
const { log } = require('../channel.js');
const { chain, positionsOf } = require('../plugins/source-maps.js');

/** @typedef {import('./run.js').Task} Task */

/** What counts of `vitePlugin` in svelte.config.js. */
const HONOURED = ['emitCss', 'onwarn', 'compilerOptions', 'preprocess'];

/** The plugin's options over those of svelte.config.js. @param {Task} task */
async function optionsOf(task) {
  const { configPath, ...inline } = task.options;
  const file = configPath
    ? await task.config(
        configPath,
        (modules) => modules.defaultExport(configPath),
        () => false,
      )
    : {};
  for (const [name, value] of Object.entries(file?.vitePlugin ?? {})) {
    if (value && !HONOURED.includes(name))
      log('once', `${path.basename(configPath)}: Hearth does not honour the option vitePlugin.${name}`);
  }
  return {
    ...file,
    ...file?.vitePlugin,
    ...inline,
    compilerOptions: { ...file?.compilerOptions, ...inline.compilerOptions },
  };
}

/** What `vitePreprocess()` stands for. @param {Task} task @param {{ script: boolean, style: boolean }} wanted */
function builtInPreprocessor(task, wanted) {
  return {
    async script(/** @type {any} */ { content, attributes }) {
      if (!wanted.script || attributes.lang !== 'ts') return undefined;
      const tsconfigRaw = { compilerOptions: { verbatimModuleSyntax: true } };
      return require('../vite/transform.js').transformWithEsbuild(content, task.file, { loader: 'ts', tsconfigRaw });
    },
    async style(/** @type {any} */ { content, attributes: { lang = 'css', ...attributes } }) {
      if (!wanted.style || (/css$/.test(lang) && lang !== 'scss')) return undefined;
      return { ...(await task.ask('style', { code: content, language: lang })), attributes };
    },
  };
}

/** @param {Task} task @param {any} svelte @param {any} options */
async function compileComponent(task, svelte, options) {
  const groups = [options.preprocess ?? []]
    .flat()
    .map((group) => (group.builtInPreprocess ? builtInPreprocessor(task, group.builtInPreprocess) : group));
  const prepared =
    groups.length > 0 ? await svelte.preprocess(task.code, groups, { filename: task.file }) : { code: task.code };
  for (const file of prepared.dependencies ?? []) task.dependOn(file);
  const css = options.emitCss === false ? 'injected' : 'external';
  const result = svelte.compile(prepared.code, {
    dev: !options.production,
    hmr: options.hot,
    css,
    ...options.compilerOptions,
    filename: task.name,
    generate: 'client',
  });
  const maps = task.wantsMap ? [prepared.map, result.js.map].map(positionsOf).filter(Boolean) : [];
  const style = `\nimport ${JSON.stringify(`./${path.basename(task.file)}?svelte&type=style&index=0&lang.css`)};`;
  return {
    code: result.js.code + (result.css?.code ? style : ''),
    map: maps.length > 0 && chain(maps),
    details: { language: 'js', blocks: [{ code: result.css?.code ?? '', language: 'css', linesBefore: 0 }] },
    warnings: result.warnings,
  };
}

/** @param {Task} task */
async function compile(task) {
  const [svelte, options] = await Promise.all([task.load('svelte', '/compiler'), optionsOf(task)]);
  if (!svelte.compileModule) throw task.fault('Hearth compiles components for Svelte 5 and later');
  try {
    const { experimental } = options.compilerOptions;
    const module =
      options.isModule &&
      svelte.compileModule(task.code, {
        dev: !options.production,
        filename: task.name,
        generate: 'client',
        experimental,
      });
    const result = module ? { ...module.js, warnings: module.warnings } : await compileComponent(task, svelte, options);
    const report = (/** @type {any} */ { message, start }) =>
      task.warnings.push(`${start ? `line ${start.line}: ` : ''}${message}`);
    for (const warning of task.name.includes('node_modules') ? [] : result.warnings)
      (options.onwarn ?? report)(warning, report);
    return result;
  } catch (/** @type {any} */ error) {
    throw error.start ? task.fault(error.message, { line: error.start.line, column: error.start.column + 1 }) : error;
  }
}

module.exports = { compile };
