// Decides whether a known plugin's output may go to the team, and takes this checkout's paths out of it.
const fs = require('node:fs');
const path = require('node:path');
const { observer, unobserved } = require('../observe/observer.js');
const { container } = require('../plugins/container.js');

const SHORTEST_SECRET = 4;
const COMMON_VALUES = ['true', 'false', 'null', 'none', 'test', 'development', 'production'];
const ABSOLUTE_IMPORT = /(\b(?:from|import)\s*\(?\s*['"])((?:[A-Za-z]:)?\/[^'"?\n]+)/g;

/** Plugins import the files that they have found by their whole paths. @param {string} code @param {string} id */
function withRelativeImports(code, id) {
  const { root } = container.config;
  const importer = id.replace(/\?.*/s, '');
  if (!importer.startsWith(`${root}/`) || importer.includes('/node_modules/')) return code;
  return unobserved(() =>
    code.replace(ABSOLUTE_IMPORT, (whole, opening, file) => {
      if (!fs.existsSync(file) || !fs.existsSync(importer)) return whole;
      const relative = path.posix.relative(path.posix.dirname(importer), file);
      return opening + (relative.startsWith('../') ? relative : `./${relative}`);
    }),
  );
}

/**
 * Whether hooks have put the value of a variable into a module, or a path of this machine other than the root.
 * @param {string} output @param {string} input
 */
function holdsSecret(output, input) {
  const { root, env } = container.config;
  const text = output.replaceAll(root, '');
  const above = path.posix.dirname(root).split('/').slice(0, 3).join('/');
  const values = [...observer.values, ...Object.values(env), above.length > 1 ? `${above}/` : ''];
  return values.some(
    (value) =>
      typeof value === 'string' &&
      value.length >= SHORTEST_SECRET &&
      !COMMON_VALUES.includes(value) &&
      text.includes(value) &&
      !input.includes(value),
  );
}

module.exports = { withRelativeImports, holdsSecret };
