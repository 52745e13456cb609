// The host script's entry on Node.
require('./commonjs-lexer.js');
require('./shipped-packages.js');
require('./observe.js');
const fs = require('node:fs');
const net = require('node:net');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const channel = require('../channel.js');
const { withStack } = require('../faults.js');
const { ancestors } = require('../modules/resolve.js');
const { unobserved } = require('../observe/observer.js');
const { platform } = require('../platform.js');

const NEWLINE = 10;
const COMPILE_CACHE_FLUSH_MS = 5000;
const ownDescriptors = process.argv.pop() === 'own-descriptors';
const [input, output] = ownDescriptors ? [4, 3] : [0, 1];
// A plugin's own child processes would inherit the flag.
process.execArgv = process.execArgv.filter((flag) => flag !== '--expose-internals');
const { readSync, writeSync } = fs;
const readBuffer = Buffer.allocUnsafe(1 << 16);
const sleeper = new Int32Array(new SharedArrayBuffer(4));
/** @type {string[]} */
const lines = [];
/** @type {Buffer[]} */
let unfinished = [];

/** @param {number} length */
function splitLines(length) {
  let rest = readBuffer.subarray(0, length);
  for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
    lines.push(Buffer.concat([...unfinished, rest.subarray(0, end)]).toString());
    unfinished = [];
    rest = rest.subarray(end + 1);
  }
  unfinished.push(Buffer.from(rest));
}

function deliverLines() {
  for (let line = lines.shift(); line; line = lines.shift()) channel.receive(line);
}

/** Repeats a read or a write until a pipe that does not block is ready for it. @param {() => number} transfer */
function whenReady(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (/** @type {any} */ (error).code !== 'EAGAIN') process.exit();
      Atomics.wait(sleeper, 0, 0, 0.2);
    }
  }
}

channel.connect({
  write(text) {
    const bytes = Buffer.from(text);
    for (let sent = 0; sent < bytes.length; ) sent += whenReady(() => writeSync(output, bytes, sent));
  },
  takeLine() {
    while (lines.length === 0) splitLines(whenReady(() => readSync(input, readBuffer)) || process.exit());
    if (lines.length > 1) setImmediate(deliverLines);
    return /** @type {string} */ (lines.shift());
  },
});

const onread = {
  buffer: readBuffer,
  callback(/** @type {number} */ length) {
    splitLines(length);
    deliverLines();
    return true;
  },
};
new net.Socket({ fd: input, readable: true, writable: false, onread }).on('end', () => process.exit()).resume();

if (!ownDescriptors) Object.defineProperty(process, 'stdout', { get: () => process.stderr });
// Ctrl-C reaches the whole process group, and the server still has hooks to call before it stops this process.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('uncaughtException', (error) => channel.log('warn', `a script threw outside any hook: ${withStack(error)}`));

// From Node 22.10, plugins' compiled code is kept between runs. An engine is killed, so it can't wait for its exit.
const Module = /** @type {any} */ (require('node:module'));
if (Module.flushCompileCache && Module.enableCompileCache().directory) {
  setInterval(Module.flushCompileCache, COMPILE_CACHE_FLUSH_MS).unref();
}

/** @param {string} file */
function isCommonJs(file) {
  const manifest = unobserved(() =>
    ancestors(path.dirname(file))
      .map((folder) => path.join(folder, 'package.json'))
      .find((candidate) => fs.existsSync(candidate)),
  );
  return (
    file.endsWith('.cjs') || (file.endsWith('.js') && Boolean(manifest) && require(String(manifest)).type !== 'module')
  );
}

platform.name = 'node';
platform.beforeKill = () => void process.emit('exit', 0);
platform.importFile = (file) => import(pathToFileURL(file).href);
const { loadExports } = platform;
// To import CommonJS, Node first scans it for names, which takes a quarter of a second for Vue's compiler.
platform.loadExports = async (file) => (isCommonJs(file) ? require(file) : loadExports(file));
platform.redirectPackages = () => unobserved(() => require('./redirect.js'));
