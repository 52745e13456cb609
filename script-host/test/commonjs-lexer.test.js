const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { test } = require('node:test');

const LEXER = require.resolve('../node/commonjs-lexer.js');

for (const flags of [['--expose-internals'], []]) {
  test(`a large CommonJS file keeps its named exports, with the flags [${flags}]`, (t) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lexer-'));
    t.after(() => fs.rmSync(folder, { recursive: true }));
    const padding = `// ${'é'.repeat(60_000)}\n`;
    fs.writeFileSync(path.join(folder, 'inner.cjs'), `${padding}exports.first = 1; exports['sécond'] = 2;`);
    fs.writeFileSync(path.join(folder, 'outer.cjs'), `${padding}module.exports = require('./inner.cjs');`);
    const script = "import('./outer.cjs').then((all) => console.log([all.first, all.sécond, typeof all.third].join()))";

    const printed = execFileSync(process.execPath, [...flags, '-r', LEXER, '-e', script], { cwd: folder });

    assert.equal(`${printed}`, '1,2,undefined\n');
  });
}
