// Stylus, with aliases and packages in its imports found by the server.
const fs = require('node:fs');
const path = require('node:path');

/** These read files or run code without going through an import. */
const UNTRACED = /\b(?:use|json|embedurl|image-size)\(/;

/** @param {import('./run.js').Task} task @param {any} stylus @param {string[]} paths */
function evaluatorFor(task, stylus, paths) {
  return class extends stylus.Evaluator {
    /** @param {any} imported */
    visitImport(imported) {
      const target = imported.path.first;
      const importer = imported.filename ?? task.file;
      if (target?.string?.includes('*')) task.repeatable = false;
      else if (typeof target?.string === 'string' && !/\.css$|^(https?:)?\/\//.test(target.string)) {
        const base = target.string.replace(/\.styl$/, '');
        const question = { importer, kind: 'STYLE', paths, optional: true };
        for (const specifier of [`${base}.styl`, `${base}/index.styl`]) {
          const { file } = task.askAndWait('import', { ...question, specifier });
          if (!file) continue;
          // Stylus reads the file itself, and would make nonsense of it.
          if (fs.readFileSync(file, 'utf8').includes('\0'))
            throw new Error(`${path.basename(file)} is UTF-16, which Stylus cannot import: save it as UTF-8`);
          imported.path.nodes = [new stylus.nodes.String(file)];
          break;
        }
      }
      return super.visitImport(imported);
    }
  };
}

/** Makes a URL in an imported sheet relative to the module's own. @param {string} sheet @param {any} stylus */
function urlRebaser(sheet, stylus) {
  const rebase = (/** @type {any} */ argument) => {
    const url = argument.nodes.map((/** @type {any} */ node) => node.string ?? node.toString()).join('');
    const from = path.dirname(argument.filename ?? sheet);
    const isRelative =
      url.startsWith('.') || (!url.startsWith('/') && fs.existsSync(path.join(from, url.replace(/[?#].*/, ''))));
    const moved = isRelative
      ? `./${path.relative(path.dirname(sheet), path.join(from, url)).replaceAll('\\', '/')}`
      : url;
    return new stylus.nodes.Literal(`url("${moved}")`);
  };
  return Object.assign(rebase, { raw: true });
}

/** @param {import('./run.js').Task} task */
async function compile(task) {
  const stylus = await task.load('stylus');
  const { define = {}, ...options } = task.options;
  /** @type {{ path: string }[]} */
  const imported = [];
  const paths = [...(options.paths ?? []), 'node_modules'].map((folder) => path.resolve(task.root, folder));
  const Evaluator = evaluatorFor(task, stylus, paths);
  const sheet = stylus(task.code, {
    ...options,
    paths,
    filename: task.file,
    cache: false,
    Evaluator,
    _imports: imported,
  });
  sheet.define('url', urlRebaser(task.file, stylus));
  for (const [name, value] of Object.entries(define)) sheet.define(name, value);
  try {
    return { code: sheet.render() };
  } catch (/** @type {any} */ error) {
    const [, file, line, column, problem] = /^(.*):(\d+):(\d+)\n[\s\S]*?\n\n(.*)/.exec(error.message) ?? [];
    throw problem ? task.fault(problem, { file, line: Number(line), column: Number(column) }) : error;
  } finally {
    const files = imported
      .map((entry) => entry.path)
      .filter((file) => fs.existsSync(file) && !file.startsWith(task.packages.stylus));
    for (const file of files) task.dependOn(file);
    if ([task.code, ...files.map((file) => fs.readFileSync(file, 'utf8'))].some((text) => UNTRACED.test(text)))
      task.repeatable = false;
  }
}

module.exports = { compile };
