import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { measure, median } from './measure.js';
import { plot, table } from './report.js';
import { generated, ownProject } from './subjects.js';

const USAGE = `benchmark/run [--rounds N] [--plot FILE.svg] [APP:SIZE:PEER,PEER ...]
benchmark/run [--rounds N] --project DIR --file FILE --text TEXT

An app is react, vue, react-plugins or vue-plugins, with that many components. The peers are vite, vite-bundled, rsbuild
and bun; only the first two run the plugins, and Bun runs only React.
--project times a copy of an installed project beside its own Vite. TEXT is in FILE, and on the front page.
"benchmark/run build" times production builds.`;
const USUAL_RACES = [
  'react-plugins:300:vite,vite-bundled',
  'vue-plugins:300:vite,vite-bundled',
  'react:1000:vite-bundled,rsbuild,bun',
];
const RACE = /^(react|vue)(-plugins)?:([1-9]\d*):((?:(?:vite-bundled|vite|rsbuild|bun),?)*)$/;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    plot: { type: 'string' },
    project: { type: 'string' },
    file: { type: 'string', default: '' },
    text: { type: 'string', default: '' },
    help: { type: 'boolean' },
  },
});
const written = positionals.length > 0 ? positionals : USUAL_RACES;
const hasProject = !values.project || (values.text && values.file && fs.existsSync(`${values.project}/${values.file}`));
if (values.help || !hasProject || !written.every((race) => RACE.test(race)) || !(Number(values.rounds) >= 1)) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

/** @param {string} race */
function parse(race) {
  const [, framework, plugins, size, peers] = /** @type {RegExpExecArray} */ (RACE.exec(race));
  const app = {
    framework: /** @type {'react' | 'vue'} */ (framework),
    size: Number(size),
    hasPlugins: Boolean(plugins),
  };
  return { subject: generated(app), peers: peers.split(',').filter(Boolean) };
}

const races = values.project
  ? [{ subject: ownProject(values.project, values.file, values.text), peers: ['vite'] }]
  : written.map(parse);
// Leaves through the exit handlers, which end the servers.
process.on('SIGINT', () => process.exit(130));

/** @type {import('./report.js').Row[]} */
const rows = [];
for (const { subject, peers } of races) {
  const servers = ['hearth', ...peers];
  /** @type {import('./measure.js').Figures[][]} */
  const rounds = servers.map(() => []);
  for (let round = 1; round <= Number(values.rounds); round++) {
    for (const [index, server] of servers.entries()) {
      console.error(`${subject.title}, round ${round}: ${server}`);
      rounds[index].push(await measure(server, subject));
    }
  }
  servers.forEach((server, index) => {
    const medians = Object.keys(rounds[index][0]).map((key) => [key, median(rounds[index].map((each) => each[key]))]);
    rows.push({ app: subject.title, server, figures: Object.fromEntries(medians) });
  });
}
console.log(table(rows));
if (values.plot) fs.writeFileSync(values.plot, plot(rows));
