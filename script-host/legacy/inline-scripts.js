// The scripts by which a page picks its build. They are the same in every project, and so are their hashes.
const fs = require('node:fs');
const path = require('node:path');

/** Each on one line, and without its comments. @returns {Record<string, string>} */
function inlineScripts() {
  const oneLine = (/** @type {string} */ name) =>
    fs
      .readFileSync(path.join(__dirname, 'page', `${name}.js`), 'utf8')
      .replace(/^\s*\/\/.*$|\/\*.*?\*\//gm, '')
      .replace(/\s+/g, ' ')
      .trim();
  return Object.fromEntries(['detect', 'fallback', 'start'].map((name) => [name, oneLine(name)]));
}

/** For a content security policy, each after `sha256-`. */
function cspHashes() {
  const { createHash } = require('node:crypto');
  return Object.values(inlineScripts()).map((script) => createHash('sha256').update(script).digest('base64'));
}

module.exports = { inlineScripts, cspHashes };
