import { call } from './api.js';
import { byId, count, duration, element, show, size } from './view.js';

/** @typedef {{ key: string, path: string, step: string, writer: string, size: number }} Row */

const TYPING_PAUSE_MS = 200;
const CODE_SHOWN = 200_000;

const search = /** @type {HTMLInputElement} */ (byId('search'));
const writer = /** @type {HTMLInputElement} */ (byId('writer'));
const dialog = /** @type {HTMLDialogElement} */ (byId('entry'));

/** @type {string | null} */
let next = null;
let latestRequest = 0;
let openKey = '';
let typing = 0;

/** A purge with an empty filter is refused, so a field that is empty is left out. */
const filter = () =>
  new URLSearchParams(Object.entries({ search: search.value, writer: writer.value }).filter(([, text]) => text));

/** @param {Promise<unknown>} work */
const reporting = (work) => work.catch((error) => show(dialog.open ? 'entry-facts' : 'entries-note', error.message));

/** @param {Row} row */
function tableRow(row) {
  const opener = element('button', '', row.path);
  opener.title = row.path;
  opener.addEventListener('click', () => reporting(open(row.key)));
  const cells = [opener, row.step, row.writer || 'local', size(row.size)];
  return element('tr', '', ...cells.map((cell) => element('td', '', cell)));
}

async function load(cursor = '') {
  const request = ++latestRequest;
  const page = await call(`/cache/entries?${filter()}&limit=50&cursor=${cursor}`);
  if (request !== latestRequest) return;
  const body = byId('entries');
  if (!cursor) body.replaceChildren();
  body.append(...page.entries.map(tableRow));
  next = page.next;
  byId('more').hidden = !next;
  show('entries-note', body.children.length ? `${count(body.children.length)} shown` : 'No entries');
}

/** @param {string} key */
async function open(key) {
  const entry = await call(`/cache/entries/${key}`);
  openKey = key;
  const made = `${duration(entry.compileMicros / 1000)} to make`;
  const written = `written ${entry.writer ? `by ${entry.writer}` : 'here'}, ${new Date(entry.createdAt).toLocaleString()}`;
  const reads = entry.facts.map((/** @type {{ path: string }} */ fact) => fact.path).join('\n');
  const code = entry.code || (reads && `This entry lists the files that the step read:\n\n${reads}`);
  show('entry-path', entry.path);
  show('entry-facts', [entry.step, made, written, `key ${key}`].join(' · '));
  show('entry-code', code.length > CODE_SHOWN ? `${code.slice(0, CODE_SHOWN)}\n…` : code);
  dialog.showModal();
}

/** @param {string} route */
async function purge(route) {
  const { purged } = await call(route, 'DELETE');
  dialog.close();
  await load();
  show('entries-note', `${count(purged)} purged`);
}

/** Fills the list, unless somebody is working in it. */
export function refreshEntries() {
  const inUse = dialog.open || byId('entries-card').contains(document.activeElement);
  if (!inUse) reporting(load());
}

byId('filter').addEventListener('input', () => {
  show('purge', search.value || writer.value ? 'Purge these' : 'Purge all');
  clearTimeout(typing);
  typing = window.setTimeout(() => reporting(load()), TYPING_PAUSE_MS);
});
byId('filter').addEventListener('submit', (event) => {
  event.preventDefault();
  reporting(load());
});
byId('more').addEventListener('click', () => reporting(load(next ?? '')));
byId('remove').addEventListener('click', () => reporting(purge(`/cache/entries/${openKey}`)));
byId('purge').addEventListener('click', () => {
  const what = search.value || writer.value ? 'every entry that matches' : 'the whole cache';
  if (confirm(`Purge ${what}? It will be compiled again when needed.`)) reporting(purge(`/cache/entries?${filter()}`));
});
