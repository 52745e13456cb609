// Makes GraalJS look enough like Node, and gives Java's event loop its three entry points.
require('./globals.js');
const channel = require('../channel.js');
const { platform } = require('../platform.js');
const { millisUntilTimer, runDueTimer } = require('./event-loop.js');
const { importFile } = require('./loader.js');

const { pipe } = /** @type {any} */ (globalThis).hearthBoot;
const A_MINUTE = 60_000;

channel.connect({
  write: (text) => pipe.write(text),
  takeLine() {
    for (;;) {
      const line = pipe.take(A_MINUTE);
      if (line) return line;
    }
  },
});

platform.name = 'graal';
platform.importFile = async (file) => importFile(file);

module.exports = { receive: channel.receive, runDueTimer, millisUntilTimer };
