// What is timed: a generated app, or a copy of a project of the user's.
import fs from 'node:fs';
import path from 'node:path';
import { savePanel, writeApp } from './apps.js';
import { inBenchmark } from './servers.js';

/**
 * @typedef {object} Subject
 * @property {string} title
 * @property {(name: string) => string} checkOut makes a new copy with no cache, and gives its folder
 * @property {string} [pageScript] sets `window.readyAt`, unless the app does that itself
 * @property {(root: string) => void} pull changes files while no server runs
 * @property {(root: string, caption: string) => void} edit
 * @property {(caption: string) => string} shows an expression that is true once the page shows that edit
 */

/** A pull changes one panel in this many. */
const PULLED = 50;

/** @param {import('./apps.js').App} app @returns {Subject} */
export function generated(app) {
  const last = app.size - 1;
  return {
    title: `${app.framework}${app.hasPlugins ? '-plugins' : ''} ${app.size}`,
    checkOut(name) {
      const root = inBenchmark(`target/${name}`);
      writeApp(root, app);
      return root;
    },
    pull(root) {
      for (let index = 0; index < app.size; index += PULLED) savePanel(root, app, index, 'pulled');
    },
    edit: (root, caption) => savePanel(root, app, last, caption),
    shows: (caption) => `document.getElementById('caption${last}')?.textContent === ${JSON.stringify(caption)}`,
  };
}

/**
 * The project's own folder is only read.
 * @param {string} folder @param {string} file one of its sources @param {string} text of that file, on the front page
 * @returns {Subject}
 */
export function ownProject(folder, file, text) {
  const source = fs.readFileSync(path.join(folder, file), 'utf8');
  if (!source.includes(text)) throw new Error(`${file} does not hold the text "${text}"`);
  const shows = (/** @type {string} */ wanted) => `document.body?.textContent.includes(${JSON.stringify(wanted)})`;
  /** @param {string} root @param {string} caption */
  const edit = (root, caption) => fs.writeFileSync(path.join(root, file), source.replace(text, `${text} ${caption}`));
  return {
    title: path.basename(path.resolve(folder)),
    pageScript: `setInterval(() => { if (${shows(text)}) window.readyAt ??= Date.now(); }, 10);`,
    checkOut(name) {
      const root = inBenchmark(`target/${name}`);
      const isKept = (/** @type {string} */ from) => !['.git', '.vite', '.cache'].includes(path.basename(from));
      fs.rmSync(root, { recursive: true, force: true });
      fs.cpSync(folder, root, { recursive: true, verbatimSymlinks: true, filter: isKept });
      return root;
    },
    pull: (root) => edit(root, 'pulled'),
    edit,
    shows: (caption) => shows(`${text} ${caption}`),
  };
}
