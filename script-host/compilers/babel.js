// The `babel` option of React's and Preact's plugins. JSX and types are left for esbuild.
const fs = require('node:fs');
const path = require('node:path');
const { BABEL_PLUGINS } = require('../grades/profiles.js');
const { ancestors } = require('../modules/resolve.js');

/** @typedef {import('./run.js').Task} Task */

/** @param {Task} task @param {any} options Babel's */
async function transformWithBabel(task, options) {
  const babel = await task.load('@babel/core');
  const syntax = [/ts/.test(task.language) && 'typescript', !/ts$/.test(task.language) && 'jsx'].filter(Boolean);
  try {
    const config = await babel.loadPartialConfigAsync({
      babelrc: false,
      configFile: false,
      browserslistConfigFile: false,
      ...options,
      cwd: task.root,
      filename: task.file,
      sourceMaps: task.wantsMap,
      highlightCode: false,
      parserOpts: { ...options.parserOpts, plugins: [...(options.parserOpts?.plugins ?? []), ...syntax] },
    });
    if (!config) return { code: task.code };
    for (const file of config.files) task.dependOn(file);
    if (options.babelrc || options.configFile) task.repeatable = false;
    for (const { file } of [...config.options.plugins, ...config.options.presets])
      if (file) dependOnPlugin(task, file.resolved);
    return await babel.transformAsync(task.code, config.options);
  } catch (/** @type {any} */ error) {
    if (!error.loc) throw error;
    const problem = error.message
      .split('\n')[0]
      .replace(`${task.file}: `, '')
      .replace(/ \(\d+:\d+\):?$/, '');
    throw task.fault(problem, { line: error.loc.line, column: error.loc.column + 1 });
  }
}

/** @param {Task} task @param {string} file */
function dependOnPlugin(task, file) {
  const name = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file.replaceAll('\\', '/'))?.[1];
  if (!name || !BABEL_PLUGINS.test(name)) task.repeatable = false;
  const manifest = ancestors(path.dirname(file))
    .map((folder) => path.join(folder, 'package.json'))
    .find(fs.existsSync);
  task.dependOnCode(manifest && file.includes('node_modules') ? manifest : file);
}

/** @param {Task} task */
function compile(task) {
  const { babel } = task.options;
  return transformWithBabel(task, typeof babel === 'function' ? babel(task.file, { ssr: false }) : babel);
}

module.exports = { compile, transformWithBabel };
