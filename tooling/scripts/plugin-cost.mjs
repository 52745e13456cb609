#!/usr/bin/env node
// What a plugin costs for each module when its `transform` sees all and changes none: tooling/scripts/plugin-cost.mjs [rounds]
// Hearth starts with a warm cache and a running engine, and is timed from the first request until it has loaded a graph
// of 1,000 modules. The same config with a hook whose filter matches nothing is the baseline.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';

const MODULES = 1000;
const rounds = Number(process.argv[2] ?? 5);
const hearth = path.join(import.meta.dirname, '../../hearth');
const root = fs.mkdtempSync(path.join(os.tmpdir(), 'hearth-plugin-cost-'));

function writeProject() {
  const numbers = [...Array(MODULES).keys()];
  for (const n of numbers) {
    const lines = numbers.slice(0, 25).map((i) => `export const part${i} = (x: number): number => x * ${n} + ${i};`);
    fs.writeFileSync(path.join(root, `m${n}.ts`), lines.join('\n'));
  }
  fs.writeFileSync(path.join(root, 'main.ts'), numbers.map((n) => `import './m${n}';`).join('\n'));
}

async function timeOneStart(engine, filter) {
  const plugin = `{ name: 'idle', transform: { filter: { id: ${filter} }, handler() {} } }`;
  fs.writeFileSync(path.join(root, 'vite.config.js'), `export default { plugins: [${plugin}] };`);
  const flags = ['--port', '0', '--engine', engine, '--cache-dir', path.join(root, '.cache')];
  const server = spawn(hearth, ['dev', root, ...flags], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    for await (const line of createInterface(server.stdout)) {
      if (!line.trim().startsWith('http')) continue;
      const started = performance.now();
      const reply = await fetch(`${line.trim()}main.ts`);
      if (!reply.ok) throw new Error(await reply.text());
      return performance.now() - started;
    }
    throw new Error('Hearth did not start');
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

writeProject();
await timeOneStart('node', '/never/');
for (const engine of ['node', 'graal']) {
  const [without, withHook] = [[], []];
  for (let round = 0; round < rounds; round++) {
    without.push(await timeOneStart(engine, '/never/'));
    withHook.push(await timeOneStart(engine, '/./'));
  }
  const [before, after] = [median(without), median(withHook)];
  const each = ((after - before) / MODULES).toFixed(2);
  console.log(
    `${engine}: ${before.toFixed(0)} ms without the hook, ${after.toFixed(0)} ms with it: ${each} ms a module`,
  );
}
fs.rmSync(root, { recursive: true });
