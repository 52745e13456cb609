// The project's own Sass, for a config with importers or functions. The server finds and reads every other import.
const { fileURLToPath, pathToFileURL } = require('node:url');

/** @param {string} file */
function syntaxOf(file) {
  return file.endsWith('sass') ? 'indented' : file.endsWith('.css') ? 'css' : 'scss';
}

/** @param {import('./run.js').Task} task */
async function compile(task) {
  const sass = await task.load(Object.keys(task.packages)[0]);
  const { importers = [], loadPaths = [], includePaths = [], functions, silenceDeprecations } = task.options;
  /** @type {Map<string, string>} */
  const texts = new Map();
  const own = {
    /** @param {string} url @param {{ containingUrl: URL | null }} context */
    async canonicalize(url, { containingUrl }) {
      const { file, text } = await task.ask('import', {
        specifier: url.startsWith('file:') ? fileURLToPath(url) : decodeURI(url),
        importer: containingUrl?.protocol === 'file:' ? fileURLToPath(containingUrl) : task.file,
        kind: 'SASS',
        paths: [...loadPaths, ...includePaths],
        optional: true,
      });
      // A file of any other kind is for the config's own importers.
      if (!/\.(s[ac]ss|css)$/.test(file ?? '')) return null;
      texts.set(pathToFileURL(file).href, text);
      return pathToFileURL(file);
    },
    load: (/** @type {URL} */ url) => ({ contents: texts.get(url.href), syntax: syntaxOf(url.pathname) }),
  };
  try {
    const { css, loadedUrls } = await sass.compileStringAsync(task.code, {
      url: pathToFileURL(task.file),
      syntax: syntaxOf(task.language),
      importer: own,
      importers: [...importers, own],
      functions,
      silenceDeprecations,
      logger: { warn: (/** @type {string} */ text) => task.warnings.push(text.split('\n')[0]) },
    });
    for (const url of loadedUrls) if (url.protocol === 'file:') task.dependOn(fileURLToPath(url));
    return { code: css };
  } catch (/** @type {any} */ error) {
    if (!error.span) throw error;
    const { url, start } = error.span;
    const file = url?.protocol === 'file:' ? fileURLToPath(url) : undefined;
    throw task.fault(error.sassMessage, { file, line: start.line + 1, column: start.column + 1 });
  }
}

module.exports = { compile };
