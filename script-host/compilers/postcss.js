// Runs the project's PostCSS plugins over a sheet.
const fs = require('node:fs');
const path = require('node:path');
const { Fault } = require('../faults.js');
const { POSTCSS_PLUGINS } = require('../grades/profiles.js');
const { expandWatched } = require('../modules/globs.js');
const { Resolver, ancestors } = require('../modules/resolve.js');

/** @typedef {import('./run.js').Task} Task */
/** @typedef {import('../modules/project-modules.js').ProjectModules} ProjectModules */

const TAILWIND_CONFIGS = ['js', 'cjs', 'mjs', 'ts', 'cts', 'mts'].map((extension) => `tailwind.config.${extension}`);

/** @param {ProjectModules} modules @param {string} file @param {Task} task */
async function writtenConfig(modules, file, task) {
  if (file.endsWith('package.json')) return (await modules.defaultExport(file)).postcss;
  if (/\.([cm]?[jt]s|json)$/.test(file)) {
    const exported = await modules.defaultExport(file);
    return typeof exported === 'function'
      ? exported({ env: process.env.NODE_ENV, cwd: task.root, options: {} })
      : exported;
  }
  try {
    return JSON.parse(modules.readText(file));
  } catch {
    throw new Fault('Hearth does not read a PostCSS config in YAML', {
      file,
      fix: 'write it as postcss.config.js or as JSON.',
    });
  }
}

/** @param {ProjectModules} modules @param {string} file @param {Task} task */
async function readConfig(modules, file, task) {
  const { plugins = [], ...options } = (await writtenConfig(modules, file, task)) ?? {};
  const load = async (/** @type {string} */ name) => {
    const { default: exported } = await modules.import(name, file);
    return exported.default ?? exported;
  };
  const instances = [];
  for (const item of Array.isArray(plugins) ? plugins : Object.entries(plugins)) {
    const [plugin, own] = Array.isArray(item) ? item : [item];
    if (!plugin || own === false) continue;
    const made = typeof plugin === 'string' ? await load(plugin) : plugin;
    instances.push(Object.keys(own ?? {}).length > 0 ? made(own) : made);
  }
  for (const name of ['parser', 'syntax', 'stringifier'])
    if (typeof options[name] === 'string') options[name] = await load(options[name]);
  return { ...options, plugins: instances };
}

/** Autoprefixer reads the list of browsers without saying so, and only once. @param {Task} task */
function dependOnBrowsers(task) {
  for (const folder of ancestors(path.dirname(task.file))) {
    for (const name of ['.browserslistrc', 'browserslist', 'package.json']) task.dependOnCode(path.join(folder, name));
    if (!folder.startsWith(`${task.root}${path.sep}`) && fs.existsSync(path.join(folder, 'package.json'))) break;
  }
  dependOnPackage(task, 'caniuse-lite');
  if (Object.keys(process.env).some((name) => name.startsWith('BROWSERSLIST'))) task.repeatable = false;
}

/** Tailwind reports its config file, but neither the packages that it imports nor that it is missing. @param {Task} task */
function dependOnTailwindConfig(task) {
  for (const name of TAILWIND_CONFIGS) task.dependOn(path.join(task.root, name));
  for (const file of Object.keys(task.reads).filter(
    (read) => /tailwind[^/\\]*\.[cm]?[jt]s$/.test(read) && fs.existsSync(read),
  )) {
    const text = fs.readFileSync(file, 'utf8');
    if (/process\.env|['"](node:)?(fs|child_process)['"]/.test(text)) task.repeatable = false;
    for (const [, name] of text.matchAll(/(?:from|require\()\s*['"]((?:@[\w.-]+\/)?\w[\w.-]*)/g))
      dependOnPackage(task, name);
  }
}

/** @param {Task} task @param {string} name */
function dependOnPackage(task, name) {
  const folder = new Resolver([]).packageFolder(name, task.root);
  if (folder) task.dependOnCode(path.join(folder, 'package.json'));
}

/** @param {Task} task @param {any[]} messages */
function noteMessages(task, messages) {
  /** @type {(string | { base: string, glob: string })[]} */
  const watched = messages.flatMap(
    /** @returns {any[]} */ ({ type, file, dir, glob = '**' }) =>
      type === 'dependency'
        ? [path.resolve(file)]
        : type === 'dir-dependency'
          ? [{ base: path.resolve(dir), glob }]
          : [],
  );
  const { files, folders } = expandWatched(watched);
  for (const file of files) {
    // Node cannot forget an ES module that a plugin has required, such as Tailwind's config.
    if (require.cache[file]) task.dependOnCode(file);
    else task.dependOn(file);
  }
  for (const folder of folders) task.dependOn(folder, 'LISTING');
  task.warnings.push(
    ...messages.filter(({ type }) => type === 'warning').map(({ plugin, text }) => `${plugin}: ${text}`),
  );
}

/** Rules that a plugin has taken from a sheet in another folder keep naming the files beside that. @param {string} file */
function urlRebaser(file) {
  const folder = path.dirname(file);
  /** @param {import('postcss').Declaration} declaration */
  const rebase = (declaration) => {
    const from = path.dirname(declaration.source?.input.file ?? file);
    if (from === folder) return;
    declaration.value = declaration.value.replace(/(?<=url\(\s*["']?)[\w.][^"')?#:]*/g, (url) =>
      fs.existsSync(path.join(from, url))
        ? `./${path.relative(folder, path.join(from, url)).replaceAll(path.sep, '/')}`
        : url,
    );
  };
  return {
    postcssPlugin: 'hearth-urls',
    OnceExit: (/** @type {import('postcss').Root} */ root) => void root.walkDecls(rebase),
  };
}

/** @param {Task} task */
async function compile(task) {
  const { configPath, inline } = task.options;
  const read = (/** @type {ProjectModules} */ modules) => readConfig(modules, configPath, task);
  const { plugins = [], ...options } =
    inline ?? (await task.config(configPath, read, (name) => POSTCSS_PLUGINS.includes(name)));
  const processor = require('postcss').default(plugins.filter(Boolean));
  const uses = (/** @type {string} */ name) =>
    processor.plugins.some((plugin) => Reflect.get(plugin, 'postcssPlugin') === name);
  try {
    const { css, messages } = await processor.use(urlRebaser(task.file)).process(task.code, {
      ...options,
      from: task.file,
      to: task.file,
      map: false,
    });
    noteMessages(task, messages);
    return { code: css };
  } catch (/** @type {any} */ error) {
    throw error.reason ? task.fault(`${error.plugin ?? 'PostCSS'}: ${error.reason}`, error) : error;
  } finally {
    if (uses('autoprefixer')) dependOnBrowsers(task);
    if (uses('tailwindcss')) dependOnTailwindConfig(task);
    if (uses('@tailwindcss/postcss')) dependOnPackage(task, 'tailwindcss');
  }
}

module.exports = { compile };
