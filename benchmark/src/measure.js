// One round of one server on one app.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { start, unusedPort } from './servers.js';

/**
 * @typedef {import('./subjects.js').Subject} Subject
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
 * @param {Subject} subject
 * @returns {Promise<Figures>}
 */
export async function measure(server, subject) {
  const options = { cwd: subject.checkOut('own'), port: await unusedPort() };
  const figures = await inBrowser(subject, async (page) => {
    const first = await timeStart(page, server, options);
    const reloads = [];
    while (reloads.length < RELOADS) reloads.push(await timeReload(page));
    const memory = first.running.megabytes();
    await first.running.stop();
    const second = await timeStart(page, server, options);
    await sleep(3 * SETTLE_MS);
    const edits = [];
    while (edits.length < EDITS) edits.push(await timeEdit(page, options.cwd, subject, `edit ${edits.length}`));
    await second.running.stop();
    subject.pull(options.cwd);
    const third = await timeStart(page, server, options);
    await third.running.stop();
    return {
      cold: first.ms,
      restart: second.ms,
      pull: third.ms,
      reload: median(reloads),
      firstEdit: edits[0],
      edit: median(edits),
      memory,
    };
  });
  // The peers share nothing between machines.
  return { ...figures, teammate: server === 'hearth' ? await timeTeammate(subject) : figures.cold };
}

/**
 * Network events are off: reporting them costs time for each request, which would count against unbundled servers.
 * @template T
 * @param {Subject} subject
 * @param {(page: Page) => Promise<T>} work
 */
async function inBrowser({ pageScript }, work) {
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
    if (pageScript) await page.evaluateOnNewDocument(pageScript);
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
 * @param {Subject} subject
 * @param {string} caption
 */
async function timeEdit(page, root, subject, caption) {
  await sleep(SETTLE_MS / 2);
  await page.evaluate(`window.editedAt = 0;
    new MutationObserver((_, observer) => {
      if (!(${subject.shows(caption)})) return;
      window.editedAt = Date.now();
      observer.disconnect();
    }).observe(document, { characterData: true, childList: true, subtree: true });`);
  const began = Date.now();
  subject.edit(root, caption);
  return (await timeNoted(page, 'editedAt')) - began;
}

/**
 * One developer fills a hub; the time is the next one's, in a new checkout and a new browser.
 * @param {Subject} subject
 */
async function timeTeammate(subject) {
  const token = randomUUID();
  const cwd = subject.checkOut('colleague');
  const hub = await start('hub', { cwd, port: await unusedPort(), env: { HEARTH_HUB_ADMIN_TOKEN: token } });
  await fetch(`${hub.url}/__hearth/ready`);
  const env = { HEARTH_TEAM_URL: hub.url, HEARTH_TEAM_TOKEN: token };
  const firstStart = (/** @type {string} */ folder) =>
    inBrowser(subject, async (page) => {
      const { running, ms } = await timeStart(page, 'hearth', { cwd: folder, port: await unusedPort(), env });
      await running.stop();
      return ms;
    });
  await firstStart(cwd);
  const ms = await firstStart(subject.checkOut('teammate'));
  await hub.stop();
  return ms;
}
