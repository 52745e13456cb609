import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { measure, median } from './measure.js';
import { plot, table } from './report.js';

const USAGE = `benchmark/run [--rounds N] [--plot FILE.svg] [FRAMEWORK:SIZE:PEER,PEER ...]
Each app is react or vue with that many components, and the peers are vite and rsbuild.
"benchmark/run build" times production builds.`;
const USUAL_RACES = ['react:1000:vite,rsbuild', 'vue:500:vite,rsbuild', 'react:10000:rsbuild'];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' }, plot: { type: 'string' }, help: { type: 'boolean' } },
});
const races = positionals.length > 0 ? positionals : USUAL_RACES;
const isValid =
  races.every((race) => /^(react|vue):[1-9]\d*:((vite|rsbuild),?)*$/.test(race)) && Number(values.rounds) >= 1;
if (values.help || !isValid) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}
// Leaves through the exit handlers, which end the servers.
process.on('SIGINT', () => process.exit(130));

/** @type {import('./report.js').Row[]} */
const rows = [];
for (const race of races) {
  const [framework, size, peers] = race.split(':');
  const app = { framework: /** @type {'react' | 'vue'} */ (framework), size: Number(size) };
  const servers = ['hearth', ...peers.split(',').filter(Boolean)];
  /** @type {import('./measure.js').Figures[][]} */
  const rounds = servers.map(() => []);
  for (let round = 1; round <= Number(values.rounds); round++) {
    for (const [index, server] of servers.entries()) {
      console.error(`${framework} ${size}, round ${round}: ${server}`);
      rounds[index].push(await measure(server, app));
    }
  }
  servers.forEach((server, index) => {
    const medians = Object.keys(rounds[index][0]).map((key) => [key, median(rounds[index].map((each) => each[key]))]);
    rows.push({ app: `${framework} ${size}`, server, figures: Object.fromEntries(medians) });
  });
}
console.log(table(rows));
if (values.plot) fs.writeFileSync(values.plot, plot(rows));
