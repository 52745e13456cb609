import { call, Refused, signIn } from './api.js';
import { refreshEntries } from './entries.js';
import { Plot } from './plot.js';
import { drawServices, groupByService } from './services.js';
import { byId, count, duration, element, show, size, sum } from './view.js';

/** @typedef {import('./api.js').Stats} Stats */
/** @typedef {{ stats: Stats, services: import('./services.js').Service[] }} Sample */

const POLL_MS = 1000;

/** Counting a hub's entries visits each of them, so it is done less often. */
const POLLS_PER_COUNT = 5;

const main = /** @type {HTMLElement} */ (document.querySelector('main'));

/** @type {{ hits: Plot, replies: Plot, serviceCount: number } | undefined} */
let plots;
/** @type {Sample | undefined} */
let earlier;
let polls = 0;
let entryCount = -1;

/** @param {Stats} [stats] */
const hitsOf = (stats) => sum(Object.values(stats?.hits ?? {}));

/**
 * @param {number} hits
 * @param {number} misses
 */
const percentage = (hits, misses) => (hits + misses > 0 ? (100 * hits) / (hits + misses) : null);

/** @param {Stats} stats */
function drawFigures(stats) {
  const rate = percentage(hitsOf(stats), stats.misses);
  const tiers = Object.entries(stats.hits).map(([tier, hits]) => `${count(hits)} ${tier}`);
  show('mode', stats.hub ? 'team hub' : 'dev server');
  show('hit-rate', rate === null ? '–' : `${rate.toFixed(1)}%`);
  show('hit-tiers', stats.hub ? `${count(hitsOf(stats))} entries sent` : tiers.join(' · '));
  show('saved', duration(stats.savedMicros / 1000));
  show('missed-title', stats.hub ? 'Missed' : 'Compiled');
  show('missed', count(stats.hub ? stats.misses : stats.compiled));
  const uncached = `and ${count(stats.uncached)} uncached, in ${duration(stats.uncachedMicros / 1000)}`;
  const notes = [stats.uncached > 0 && uncached, stats.team && `hub: ${stats.team}`].filter(Boolean);
  show('team', notes.join(' · ') || 'since the start');
}

/** @param {Stats} stats */
function drawPlugins({ plugins, grades }) {
  const rows = plugins.map(({ plugin, hook, calls, millis }) => {
    const bar = element('i', '');
    bar.style.width = `${(100 * millis) / (plugins[0]?.millis || 1)}%`;
    const { grade = '', reason = '' } = grades.find((row) => row.plugin === plugin) ?? {};
    const figures = element('span', 'note', `${grade && `${grade} · `}${hook} × ${count(calls)} · ${duration(millis)}`);
    figures.title = reason;
    return element('li', '', element('span', '', plugin), figures, bar);
  });
  byId('plugins-card').hidden = rows.length === 0;
  byId('plugins').replaceChildren(...rows);
}

/** @param {Stats} stats */
function drawSlowest({ slowest, hub }) {
  const rows = slowest.map(({ path, step, micros }) => {
    const bar = element('i', '');
    bar.style.width = `${(100 * micros) / (slowest[0]?.micros || 1)}%`;
    const figures = element('span', 'note', `${step} · ${duration(micros / 1000)}`);
    return element('li', '', element('span', '', path), figures, bar);
  });
  byId('slowest-card').hidden = hub;
  byId('slowest').replaceChildren(...(rows.length ? rows : [element('li', 'note', 'Nothing had to be compiled.')]));
}

/** @param {Sample} sample */
function extendPlots({ stats, services }) {
  plots ??= {
    hits: new Plot('hit-plot', ['since the start', 'in that second'], (value) => `${value}%`, 100),
    replies: new Plot(
      'reply-plot',
      services.map((service) => service.name),
      duration,
    ),
    serviceCount: services.length,
  };
  plots.hits.add([
    percentage(hitsOf(stats), stats.misses),
    percentage(hitsOf(stats) - hitsOf(earlier?.stats), stats.misses - (earlier?.stats.misses ?? 0)),
  ]);
  const means = services.slice(0, plots.serviceCount).map(({ name, messages, replyMillis }) => {
    const before = earlier?.services.find((service) => service.name === name);
    const replies = messages - (before?.messages ?? 0);
    return replies > 0 ? (replyMillis - (before?.replyMillis ?? 0)) / replies : null;
  });
  plots.replies.add(means);
}

async function drawSize() {
  const { entries, bytes, members } = await call('/cache');
  show('entry-count', count(entries));
  show('entry-bytes', members ? `${size(bytes)} on ${members} member${members > 1 ? 's' : ''}` : size(bytes));
  if (entries !== entryCount) refreshEntries();
  entryCount = entries;
}

async function update() {
  const [stats, traffic] = await Promise.all([call('/stats'), call('/traffic')]);
  const sample = { stats, services: groupByService(traffic.addresses, stats.hub) };
  main.hidden = false;
  byId('sign-in').hidden = true;
  // After a restart the counts begin again.
  if (earlier && hitsOf(stats) + stats.misses < hitsOf(earlier.stats) + earlier.stats.misses) earlier = undefined;
  drawFigures(stats);
  drawSlowest(stats);
  drawPlugins(stats);
  drawServices(sample.services, earlier?.services ?? []);
  extendPlots(sample);
  earlier = sample;
  if (polls++ % POLLS_PER_COUNT === 0) await drawSize();
}

async function poll() {
  try {
    if (!document.hidden || !earlier) await update();
    byId('status').className = '';
    show('status', 'Live');
  } catch (error) {
    byId('status').className = 'lost';
    show('status', error instanceof Refused ? error.message : 'The server does not answer');
    if (error instanceof Refused && error.status === 401) {
      main.hidden = true;
      byId('sign-in').hidden = false;
      byId('token').focus();
      return;
    }
  }
  setTimeout(poll, POLL_MS);
}

byId('sign-in').addEventListener('submit', (event) => {
  event.preventDefault();
  signIn(/** @type {HTMLInputElement} */ (byId('token')).value);
  poll();
});

poll();
