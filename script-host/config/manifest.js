// What a project's package.json adds to its config: the flags with which a script runs the tool.
const path = require('node:path');
const { Fault } = require('../faults.js');
const { current } = require('./current.js');

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'&|;])+|[&|;]+/g;
const USUAL_SCRIPTS = ['start', 'dev', 'serve'];

/** @param {string} folder @returns {any} */
function readManifest(folder) {
  const file = path.join(folder, 'package.json');
  const fs = current.trace.fileSystem();
  if (!fs.existsSync(file)) return {};
  const text = fs.readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  try {
    return JSON.parse(text) ?? {};
  } catch (error) {
    throw new Fault(`this is not JSON: ${/** @type {Error} */ (error).message}`, { file, fix: 'correct it.' });
  }
}

/** Whether the project has no config file. @param {import('./evaluate.js').Request} request */
function hasOnlyManifest({ file }) {
  return path.basename(file) === 'package.json';
}

/** The words after the command, wherever a script runs it. @param {string} script @param {string[]} commands @returns {string[][]} */
function callsIn(script, commands) {
  const written = script.match(WORD) ?? [];
  const words = written.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  return words.flatMap((word, i) => {
    // A runner such as `concurrently` takes whole commands in quotes.
    if (/\s/.test(word) && word !== written[i]) return callsIn(word, commands);
    if (!commands.includes(word)) return [];
    const end = written.findIndex((other, j) => j > i && /^[&|;]/.test(other));
    return [words.slice(i + 1, end < 0 ? undefined : end)];
  });
}

/** @param {string[]} words @param {Record<string, string>} short the long name of each one-letter flag */
function parseCall(words, short) {
  /** @type {Record<string, any>} */
  const flags = {};
  for (const [i, word] of words.entries()) {
    const [, negation, name, attached] = /^--?(no-)?([a-z][\w-]*)(?:=(.*))?$/i.exec(word) ?? [];
    if (!name) continue;
    const value = attached ?? (/^[^-]/.test(words[i + 1] ?? '') ? words[i + 1] : 'true');
    const option = short[name] ?? name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
    const isLiteral = /^(true|false)$/.test(value) || (option === 'port' && /^[1-9]\d*$/.test(value));
    flags[option] = negation ? false : isLiteral ? JSON.parse(value) : value;
  }
  return { subcommand: /^[^-]/.test(words[0] ?? '') ? words[0] : undefined, flags };
}

/**
 * Each run of a tool in the scripts, those of the usual scripts first, with its flags as options.
 * @param {any} manifest @param {string[]} commands @param {Record<string, string>} short
 */
function scriptCalls({ scripts }, commands, short) {
  return [...new Set([...USUAL_SCRIPTS, ...Object.keys(scripts ?? {})])]
    .flatMap((name) => callsIn(String(scripts?.[name] ?? ''), commands))
    .map((words) => parseCall(words, short));
}

module.exports = { readManifest, hasOnlyManifest, scriptCalls };
