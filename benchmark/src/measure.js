// One round of one server on one app.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { savePanel, writeApp } from './apps.js';
import { inBenchmark, start, unusedPort } from './servers.js';

/**
 * @typedef {import('./apps.js').App} App
 * @typedef {import('puppeteer-core').Page} Page
 * @typedef {Record<string, number>} Figures
 */

const RELOADS = 5;
const EDITS = 7;
const SETTLE_MS = 1000;

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/**
 * @param {string} server
 * @param {App} app
 * @returns {Promise<Figures>}
 */
export async function measure(server, app) {
  const options = { cwd: checkOut('own', app), port: await unusedPort() };
  const figures = await inBrowser(async (page) => {
    const first = await timeStart(page, server, options);
    const reloads = [];
    while (reloads.length < RELOADS) reloads.push(await timeReload(page));
    const memory = first.running.megabytes();
    await first.running.stop();
    const second = await timeStart(page, server, options);
    await sleep(3 * SETTLE_MS);
    const edits = [];
    while (edits.length < EDITS) edits.push(await timeEdit(page, options.cwd, app, `edit ${edits.length}`));
    await second.running.stop();
    return {
      cold: first.ms,
      restart: second.ms,
      reload: median(reloads),
      firstEdit: edits[0],
      edit: median(edits),
      memory,
    };
  });
  // The peers share nothing between machines.
  return { ...figures, teammate: server === 'hearth' ? await timeTeammate(app) : figures.cold };
}

/**
 * @param {string} name
 * @param {App} app
 */
function checkOut(name, app) {
  const root = inBenchmark(`target/${name}`);
  writeApp(root, app);
  return root;
}

/**
 * Network events are off: reporting them costs time for each request, which would count against unbundled servers.
 * @template T
 * @param {(page: Page) => Promise<T>} work
 */
async function inBrowser(work) {
  const browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    pipe: true,
    networkEnabled: false,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-component-update',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    return await work(page);
  } finally {
    await browser.close();
  }
}

/**
 * The page notes the time itself, so that asking for it adds nothing.
 * @param {Page} page
 * @param {string} variable
 */
async function timeNoted(page, variable) {
  return Number(await (await page.waitForFunction(`window.${variable}`, { polling: 100 })).jsonValue());
}

/**
 * @param {Page} page
 * @param {string} server
 * @param {Parameters<typeof start>[1]} options
 */
async function timeStart(page, server, options) {
  await page.goto('about:blank');
  await sleep(SETTLE_MS);
  const began = Date.now();
  const running = await start(server, options);
  await page.goto(running.url).catch(async (error) => {
    // Vite opens its port for a moment to see that it is free, before it listens in earnest.
    if (!/ERR_CONNECTION_(REFUSED|RESET)/.test(error.message)) throw error;
    await running.accepting();
    await page.goto(running.url);
  });
  return { running, ms: (await timeNoted(page, 'readyAt')) - began };
}

/** @param {Page} page */
async function timeReload(page) {
  await sleep(SETTLE_MS);
  const began = Date.now();
  await page.reload();
  return (await timeNoted(page, 'readyAt')) - began;
}

/**
 * @param {Page} page
 * @param {string} root
 * @param {App} app
 * @param {string} caption
 */
async function timeEdit(page, root, app, caption) {
  const index = app.size - 1;
  await sleep(SETTLE_MS / 2);
  await page.evaluate(
    (id, text) => {
      Object.assign(window, { editedAt: 0 });
      const observer = new MutationObserver(() => {
        if (document.getElementById(id)?.textContent !== text) return;
        Object.assign(window, { editedAt: Date.now() });
        observer.disconnect();
      });
      observer.observe(document, { characterData: true, childList: true, subtree: true });
    },
    `caption${index}`,
    caption,
  );
  const began = Date.now();
  savePanel(root, app, index, caption);
  return (await timeNoted(page, 'editedAt')) - began;
}

/**
 * One developer fills a hub; the time is the next one's, in a new checkout and a new browser.
 * @param {App} app
 */
async function timeTeammate(app) {
  const token = randomUUID();
  const cwd = checkOut('colleague', app);
  const hub = await start('hub', { cwd, port: await unusedPort(), env: { HEARTH_HUB_ADMIN_TOKEN: token } });
  await fetch(`${hub.url}/__hearth/ready`);
  const env = { HEARTH_TEAM_URL: hub.url, HEARTH_TEAM_TOKEN: token };
  const firstStart = (/** @type {string} */ folder) =>
    inBrowser(async (page) => {
      const { running, ms } = await timeStart(page, 'hearth', { cwd: folder, port: await unusedPort(), env });
      await running.stop();
      return ms;
    });
  await firstStart(cwd);
  const ms = await firstStart(checkOut('teammate', app));
  await hub.stop();
  return ms;
}
