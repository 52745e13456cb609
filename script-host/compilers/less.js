// Less, with each import found and read by the server.
const path = require('node:path');

/** These read files or run code without telling the importer. */
const UNTRACED = /@plugin\b|\b(?:data-uri|image-size|image-width|image-height)\(/;

/** @param {import('./run.js').Task} task */
async function compile(task) {
  const less = await task.load('less');
  const { paths = [], plugins = [], devSourcemap, ...options } = task.options;
  if (UNTRACED.test(task.code)) task.repeatable = false;

  class Imports extends less.FileManager {
    supports = (/** @type {string} */ name, /** @type {string} */ _folder, /** @type {any} */ context) =>
      context.ext !== '.js' && !/^(https?:)?\/\//.test(name);
    supportsSync = () => false;

    /** @param {string} specifier @param {string} folder */
    async loadFile(specifier, folder) {
      const importer = path.resolve(task.root, folder, 'importer.less');
      const { file, text } = await task.ask('import', { specifier, importer, kind: 'LESS', paths });
      if (UNTRACED.test(text)) task.repeatable = false;
      return { filename: file, contents: text };
    }
  }

  const importing = {
    install: (/** @type {unknown} */ _, /** @type {any} */ manager) => manager.addFileManager(new Imports()),
  };
  const sourceMap = {
    sourceMapFileInline: true,
    outputSourceFiles: true,
    sourceMapBasepath: task.root,
    sourceMapRootpath: '/',
  };
  try {
    const { css } = await less.render(task.code, {
      ...options,
      ...(devSourcemap && { sourceMap }),
      paths,
      filename: task.file,
      plugins: [importing, ...plugins],
    });
    return { code: css };
  } catch (/** @type {any} */ error) {
    throw error.line
      ? task.fault(error.message, { file: error.filename, line: error.line, column: error.column + 1 })
      : error;
  }
}

module.exports = { compile };
