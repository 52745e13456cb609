// Answers [specifier, importer] pairs from standard input with Node's resolver or with enhanced-resolve.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');

const [original, packages] = process.argv.slice(2);
const enhanced = createRequire(path.join(packages, 'package.json'))('enhanced-resolve').create.sync({
  conditionNames: ['module', 'browser', 'development', 'import'],
  mainFields: ['browser', 'module', 'jsnext:main', 'jsnext', 'main'],
  aliasFields: ['browser'],
  extensions: ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.json', '.cjs', '.cts'],
});

function resolve([specifier, importer]) {
  try {
    const file =
      original === 'node' ? createRequire(importer).resolve(specifier) : enhanced(path.dirname(importer), specifier);
    return file || null;
  } catch {
    return null;
  }
}

console.log(JSON.stringify(JSON.parse(fs.readFileSync(0, 'utf8')).map(resolve)));
