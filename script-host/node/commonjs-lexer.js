// To import CommonJS, Node first scans it for the names that it exports. Node 20 and 22 ship two builds of that scanner
// and use the one in JavaScript, which takes five times as long as the one in WebAssembly over a compiler's bundle.

/** Below this, loading the other build costs more than it saves. */
const LARGE_CHARACTERS = 50_000;
const PACKAGE = 'internal/deps/cjs-module-lexer';

/** @typedef {{ parse: (source: string) => unknown, initSync?: () => void }} Lexer */

/** @param {string} name @returns {Lexer | undefined} nothing where Node has no such build, or keeps it hidden */
function load(name) {
  try {
    const lexer = require(`${PACKAGE}/${name}`);
    lexer.initSync?.();
    return lexer;
  } catch {
    return undefined;
  }
}

const plain = load('lexer');
if (plain) {
  const { parse } = plain;
  /** @type {Lexer['parse'] | undefined} */
  let quickParse;
  plain.parse = (source) => {
    if (source.length < LARGE_CHARACTERS) return parse(source);
    if (!quickParse) {
      const quick = load('dist/lexer');
      quickParse = quick?.initSync ? quick.parse : parse;
    }
    return quickParse(source);
  };
}
