// Timers, which Java's loop runs one at a time so that promise jobs get their turn in between.
const { system } = /** @type {any} */ (globalThis).hearthBoot;

const LONGEST_WAIT_MS = 60_000;
/** @type {Set<Timer>} */
const timers = new Set();

class Timer {
  due = 0;

  /** @param {() => void} action @param {number} delay @param {boolean} repeats */
  constructor(action, delay, repeats) {
    this.action = action;
    this.delay = Number(delay) || 0;
    this.repeats = repeats;
    this.refresh();
  }

  refresh() {
    this.due = system.millis() + this.delay;
    timers.add(this);
    return this;
  }

  // The process lives as long as the server wants it, so there is nothing for these two to decide.
  ref() {
    return this;
  }

  unref() {
    return this;
  }
}

function earliest() {
  let first;
  for (const timer of timers) if (!first || timer.due < first.due) first = timer;
  return first;
}

function millisUntilTimer() {
  const wait = (earliest()?.due ?? Infinity) - system.millis();
  return Math.max(0, Math.min(LONGEST_WAIT_MS, Math.ceil(wait)));
}

function runDueTimer() {
  const timer = earliest();
  if (!timer || timer.due > system.millis()) return;
  if (timer.repeats) timer.refresh();
  else timers.delete(timer);
  try {
    timer.action();
  } catch (error) {
    console.error('a script threw outside any hook:', error);
  }
}

/** @param {boolean} repeats */
function scheduler(repeats) {
  return (/** @type {Function} */ action, delay = 0, /** @type {unknown[]} */ ...args) =>
    new Timer(() => action(...args), delay, repeats);
}

/** @param {Timer} timer */
function clear(timer) {
  timers.delete(timer);
}

const timerFunctions = {
  setTimeout: scheduler(false),
  setInterval: scheduler(true),
  setImmediate: (/** @type {Function} */ action, /** @type {unknown[]} */ ...args) =>
    scheduler(false)(action, 0, ...args),
  clearTimeout: clear,
  clearInterval: clear,
  clearImmediate: clear,
};

module.exports = { timerFunctions, millisUntilTimer, runDueTimer };
