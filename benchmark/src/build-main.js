// The benchmark of production builds.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { savePanel, writeApp } from './apps.js';
import { BUILD_COLUMNS, measureBuilds } from './builds.js';
import { table } from './report.js';
import { inBenchmark } from './servers.js';

const USAGE = `benchmark/run build [--rounds N] [FRAMEWORK:SIZE | DIR ...]
Each app is react or vue with that many components, or a Vite project of your own, whose dist is replaced.`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, help: { type: 'boolean' } },
});
const apps = positionals.length > 0 ? positionals : ['react:1000', 'vue:500'];
const isGenerated = (/** @type {string} */ app) => /^(react|vue):[1-9]\d*$/.test(app);
const isValid = apps.every((app) => isGenerated(app) || fs.existsSync(app)) && Number(values.rounds) >= 1;
if (values.help || !isValid) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

/** @param {string} name */
function measureGenerated(name) {
  const [framework, size] = name.split(':');
  const app = { framework: /** @type {'react' | 'vue'} */ (framework), size: Number(size) };
  const root = inBenchmark('target/build');
  writeApp(root, app);
  return measureBuilds(root, Number(values.rounds), (count) => savePanel(root, app, 0, `edit ${count}`));
}

/** No file of a user's is changed, so its figure for an edit is not taken. @param {string} folder */
function measureOwn(folder) {
  const byTool = measureBuilds(path.resolve(folder), Number(values.rounds), () => {});
  for (const figures of Object.values(byTool)) figures.edited = Number.NaN;
  return byTool;
}

const rows = apps.flatMap((app) =>
  Object.entries(isGenerated(app) ? measureGenerated(app) : measureOwn(app)).map(([server, figures]) => ({
    app: app.replace(':', ' '),
    server,
    figures,
  })),
);
console.log(table(rows, BUILD_COLUMNS));
