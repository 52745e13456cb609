// `import.meta.hot`, and what the page does with the server's messages.
import { options } from './env.js';
import { reboostView, wmrView } from './hot-views.js';
import { pageFacts, send } from './socket.js';
import { swapLinkedSheet } from './styles.js';

/**
 * @typedef {Record<string, any>} Namespace
 * @typedef {{ type: string, path: string, acceptedPath: string, timestamp: number }} Update
 * @typedef {{ updates: Update[], changed?: string[], outdated?: string[], pruned?: string[], wasExpected?: boolean }} UpdateMessage
 * @typedef {{ urls: string[], callback: (modules: (Namespace | undefined)[]) => void }} Acceptance
 */

/** How new versions of modules get into the page. The pack runtime replaces them all. */
export const delivery = {
  /** @type {(urls: string[]) => void} */
  expect: () => {},
  /** @type {(message: UpdateMessage) => Promise<void> | void} */
  prepare: () => {},
  /** @type {(url: string, stamp: number) => Promise<Namespace>} */
  load: (url, stamp) => import(stamp ? `${url}${url.includes('?') ? '&' : '?'}t=${stamp}` : url),
  /** @type {(url: string) => void} */
  forget: () => {},
};

/** The context of each module's latest version. @type {Map<string, HotContext>} */
const contexts = new Map();
/** The latest update of each generated sheet that the page has yet to run. @type {Map<string, Update>} */
const held = new Map();
/** @type {Set<() => void>} */
const finishers = new Set();
let lastTask = Promise.resolve();
let hasConnected = false;
let showsFaults = false;
/** After an uncaught error, a module that has not run may be one that failed to, and not one of a route not yet seen. */
let hasFailed = false;
// A worklet has no events.
globalThis.addEventListener?.('error', () => {
  hasFailed = true;
});
let hasPropagated = false;

export class HotContext {
  /** @type {Acceptance[]} */
  acceptances = [];
  /** @type {[string, (payload: any) => void][]} */
  listeners = [];
  /** @type {{ url: string, callback: (data: any) => unknown }[]} */
  disposers = [];
  /** @type {((data: any) => unknown)[]} */
  pruners = [];
  /** The modules whose updates must reload the page. @type {string[]} */
  declined = [];

  /**
   * @param {string} url
   * @param {HotContext} [previous]
   */
  constructor(url, previous) {
    this.url = url;
    this.isFirstVersion = !previous;
    /** @type {Record<string, any>} */
    this.data = previous?.data ?? {};
    /** What accepts every later version, as Reboost keeps a module's first callback. @type {Acceptance | undefined} */
    this.lasting = previous?.lasting;
    if (this.lasting) this.acceptances.push(this.lasting);
  }

  /**
   * @param {string | string[] | ((module: any) => void)} [what]
   * @param {(modules: any) => void} [callback]
   */
  accept(what, callback) {
    if (Array.isArray(what)) {
      this.acceptances.push({ urls: what, callback: (modules) => callback?.(modules) });
    } else if (typeof what === 'string') {
      this.acceptances.push({ urls: [what], callback: ([module]) => callback?.(module) });
    } else {
      this.acceptances.push({ urls: [this.url], callback: ([module]) => what?.(module) });
    }
  }

  /**
   * The server has read the names from the code, and passes the update on to importers that use others.
   * @param {string | string[]} _names
   * @param {(module: any) => void} [callback]
   */
  acceptExports(_names, callback) {
    this.accept(callback);
  }

  /** An asset's URL, made new after an edit, as a page fetches one URL only once. @param {string} url */
  versioned(url) {
    return this.isFirstVersion ? url : `${url}${url.includes('?') ? '&' : '?'}t=${Date.now()}`;
  }

  /** @param {(data: any) => unknown} callback */
  dispose(callback) {
    this.disposers.push({ url: this.url, callback });
  }

  /** @param {(data: any) => unknown} callback */
  prune(callback) {
    this.pruners.push(callback);
  }

  decline() {
    this.declined.push(this.url);
  }

  /** @param {string} [message] */
  invalidate(message) {
    emit('vite:invalidate', { path: this.url, message });
    this.send('vite:invalidate', { path: this.url, message });
  }

  /**
   * @param {string} event
   * @param {(payload: any) => void} listener
   */
  on(event, listener) {
    this.listeners.push([event, listener]);
    listening.add(this);
  }

  /**
   * @param {string} event
   * @param {(payload: any) => void} listener
   */
  off(event, listener) {
    this.listeners = this.listeners.filter(([name, other]) => name !== event || other !== listener);
  }

  /**
   * @param {string} event
   * @param {unknown} [data]
   */
  send(event, data) {
    send({ type: 'custom', event, data });
  }

  /**
   * Runs a function once, after all modules of this update, however many of them ask for it.
   * @param {() => void} finish
   */
  afterUpdate(finish) {
    finishers.add(finish);
  }

  /** Whether the update that is being applied has propagated from a module that could not accept it itself. */
  get updateHasPropagated() {
    return hasPropagated;
  }

  get reboost() {
    return reboostView(this);
  }

  get wmr() {
    return wmrView(this);
  }
}

/** @type {Set<HotContext>} */
const listening = new Set();

/** @param {string} url */
export function createHotContext(url) {
  const previous = contexts.get(url);
  if (previous) listening.delete(previous);
  const context = new HotContext(url, previous);
  contexts.set(url, context);
  release(url);
  return context;
}

/**
 * Handles messages one at a time, in order.
 * @param {import('./socket.js').Message} message
 */
export function receive(message) {
  if (message.type === 'update' && message.mayWait) {
    for (const update of message.updates) {
      held.set(update.path, update);
      if (contexts.has(update.path)) release(update.path);
    }
    return;
  }
  // A page that is still loading may have fetched old code that has not yet said what it accepts.
  const isTooEarly = message.type === 'update' && document.readyState !== 'complete';
  lastTask = lastTask.then(() => (isTooEarly ? reload({}) : handle(message))).catch(console.error);
}

/** Applies a sheet's held update, once the version that the page has fetched has run. @param {string} url */
function release(url) {
  const update = held.get(url);
  if (!update) return;
  held.delete(url);
  lastTask = lastTask
    .then(() => applyUpdate({ updates: [update], changed: [url], outdated: [url] }))
    .catch(console.error);
}

/** @param {any} message */
function handle(message) {
  switch (message.type) {
    case 'connected':
      if (message.missed && !message.mayWait && !hasConnected) reload({});
      hasConnected = true;
      return emit('vite:ws:connect', {});
    case 'disconnected':
      delivery.expect([]);
      return emit('vite:ws:disconnect', {});
    case 'expect':
      return delivery.expect(message.urls);
    case 'update':
      return applyUpdate(message);
    case 'full-reload':
      return reload(message);
    case 'linked-sheets':
      return swapOrReload(message);
    case 'faults':
      return showFaults(message.faults.filter(concernsThisPage));
    case 'error':
      return showFaults([{ place: message.err?.id ?? '', problem: message.err?.message, frame: '', fix: '' }]);
    case 'custom':
      return emit(message.event, message.data);
  }
}

/**
 * @param {string} event
 * @param {unknown} payload
 */
function emit(event, payload) {
  for (const { listeners } of [...listening]) {
    for (const [name, listener] of listeners) if (name === event) listener(payload);
  }
}

/** @param {{ path?: string }} message */
function reload({ path }) {
  if (path?.endsWith('.html') && path !== (pageFacts().page ?? path)) return;
  emit('vite:beforeFullReload', { type: 'full-reload', path });
  location.reload();
}

/**
 * A sheet with no link of its own may be one that another imports.
 * @param {{ urls: string[], timestamp: number }} message the addresses of one sheet
 */
async function swapOrReload({ urls, timestamp }) {
  const swaps = await Promise.all(urls.map((url) => swapLinkedSheet(url, timestamp)));
  if (swaps.flat().length === 0) reload({});
}

/** @param {{ pages: string[] }} fault */
function concernsThisPage({ pages }) {
  const { page } = pageFacts();
  return !page || pages.length === 0 || pages.includes(page);
}

/** @param {import('./overlay.js').Fault[]} faults */
async function showFaults(faults) {
  for (const { place, problem, frame } of faults) {
    console.error(`[hearth] ${place}: ${problem}\n${frame}`);
    emit('vite:error', { type: 'error', err: { message: problem, id: place, frame, stack: '' } });
  }
  if (!options.overlay || (!showsFaults && faults.length === 0)) return;
  showsFaults = faults.length > 0;
  (await import('./overlay.js')).show(faults);
}

/** @param {UpdateMessage} message */
async function applyUpdate(message) {
  const { updates, outdated = [], pruned = [] } = message;
  emit('vite:beforeUpdate', { type: 'update', updates });
  // The acceptors as they are now: running a module again replaces its context.
  const accepted = updates.flatMap((update) => {
    const acceptor = update.type === 'js-update' && contexts.get(update.path);
    return acceptor ? [{ ...update, acceptor }] : [];
  });
  const mayRecover = hasFailed && updates.some(({ type, path }) => type === 'js-update' && !contexts.has(path));
  if (mayRecover || isRefused(accepted, outdated)) return reload({});
  hasPropagated = outdated.some(
    (url) => !updates.some(({ path, acceptedPath }) => path === url && acceptedPath === url),
  );
  await delivery.prepare(message);
  await dispose(outdated, accepted);
  const [loaded] = await Promise.all([
    Promise.all(accepted.map(({ acceptedPath, timestamp }) => loadVersion(acceptedPath, timestamp))),
    ...updates
      .filter(({ type }) => type === 'css-update')
      .map(({ path, timestamp }) => swapLinkedSheet(path, timestamp)),
  ]);
  for (const acceptor of new Set(accepted.map((update) => update.acceptor))) {
    const modules = new Map(
      accepted.flatMap((update, i) => (update.acceptor === acceptor ? [[update.acceptedPath, loaded[i]]] : [])),
    );
    for (const { urls, callback } of acceptor.acceptances.filter(({ urls }) => urls.some((url) => modules.has(url)))) {
      attempt(() => callback(urls.map((url) => modules.get(url))));
    }
  }
  for (const finish of finishers) attempt(finish);
  finishers.clear();
  await prune(pruned);
  emit('vite:afterUpdate', { type: 'update', updates });
}

/**
 * The server reads acceptance from the code, but the call may never have been reached.
 * @param {(Update & { acceptor: HotContext })[]} accepted
 * @param {string[]} outdated
 */
function isRefused(accepted, outdated) {
  const declined = [...outdated, ...accepted.map(({ path }) => path)].flatMap(
    (url) => contexts.get(url)?.declined ?? [],
  );
  return (
    declined.some((url) => outdated.includes(url)) ||
    accepted.some(({ acceptor, acceptedPath }) => !acceptor.acceptances.some(({ urls }) => urls.includes(acceptedPath)))
  );
}

/**
 * @param {string[]} urls
 * @param {{ acceptor: HotContext }[]} accepted
 */
async function dispose(urls, accepted) {
  const owners = new Set([...urls.map((url) => contexts.get(url)), ...accepted.map(({ acceptor }) => acceptor)]);
  for (const owner of owners) {
    for (const { url, callback } of owner?.disposers ?? []) {
      if (urls.includes(url)) await attempt(() => callback(contexts.get(url)?.data ?? {}));
    }
  }
}

/**
 * A version that throws never gets to accept its own fix, so it keeps the acceptances of the one before.
 * @param {string} url
 * @param {number} stamp
 */
async function loadVersion(url, stamp) {
  const before = contexts.get(url);
  try {
    return await delivery.load(url, stamp);
  } catch (error) {
    console.error(`[hearth] The new version of ${url} failed, and the page keeps the old one.`, error);
    hasFailed = true;
    const failed = contexts.get(url);
    if (before && failed) failed.acceptances = before.acceptances;
    return undefined;
  }
}

/** @param {string[]} urls */
async function prune(urls) {
  if (urls.length > 0) emit('vite:beforePrune', { type: 'prune', paths: urls });
  await dispose(urls, []);
  for (const url of urls) {
    const context = contexts.get(url);
    for (const callback of context?.pruners ?? []) await attempt(() => callback(context?.data));
    if (context) listening.delete(context);
    contexts.delete(url);
    delivery.forget(url);
  }
}

/** @param {() => unknown} callback */
async function attempt(callback) {
  try {
    await callback();
  } catch (error) {
    console.error(error);
  }
}
