// Runs linked modules in the order of the standard's Evaluate, with its handling of cycles, errors and top-level await.
import { adoptCommonJs } from './namespace.js';

/** @typedef {import('./packs.js').Instance} Instance */

/** Where one module has got to. */
export class Progress {
  /** @type {'evaluating' | 'waiting' | 'done'} */
  status = 'evaluating';
  /** @type {{ error: unknown } | undefined} */
  failure;
  /** Its place in the order in which waiting modules run; 0 if it is not waiting. */
  asyncOrder = 0;
  awaitedDependencies = 0;
  /** @type {Progress[]} */
  waitingParents = [];
  /** @type {Progress} */
  cycleRoot = this;
  /** @type {{ resolve: (value?: unknown) => void, reject: (error: unknown) => void }[]} */
  watchers = [];

  /**
   * @param {Instance} instance
   * @param {number} index its place on the stack of modules being evaluated
   */
  constructor(instance, index) {
    this.instance = instance;
    this.index = index;
    this.ancestorIndex = index;
  }
}

let asyncCount = 0;

/**
 * Throws what the module throws. Gives a promise only if something in its graph is still waiting.
 * @param {Instance} instance
 * @returns {Promise<unknown> | undefined}
 */
export function evaluate(instance) {
  /** @type {Progress[]} */
  const stack = [];
  try {
    const { cycleRoot } = visit(instance, stack);
    if (cycleRoot.failure) throw cycleRoot.failure.error;
    if (!cycleRoot.asyncOrder) return undefined;
    return new Promise((resolve, reject) => cycleRoot.watchers.push({ resolve, reject }));
  } catch (error) {
    for (const progress of stack) Object.assign(progress, { status: 'done', failure: { error } });
    throw error;
  }
}

/**
 * InnerModuleEvaluation.
 * @param {Instance} instance
 * @param {Progress[]} stack
 */
function visit(instance, stack) {
  if (instance.progress) {
    if (instance.progress.failure) throw instance.progress.failure.error;
    return instance.progress;
  }
  const progress = new Progress(instance, stack.length);
  instance.progress = progress;
  stack.push(progress);
  for (const dependency of instance.dependencies) follow(progress, visit(dependency, stack));
  if (progress.awaitedDependencies > 0 || instance.awaits) progress.asyncOrder = ++asyncCount;
  if (progress.awaitedDependencies === 0) execute(progress);
  if (progress.ancestorIndex === progress.index) {
    for (const member of stack.splice(progress.index)) {
      member.status = member.asyncOrder ? 'waiting' : 'done';
      member.cycleRoot = progress;
    }
  }
  return progress;
}

/**
 * @param {Progress} importer
 * @param {Progress} dependency
 */
function follow(importer, dependency) {
  const isInCycle = dependency.status === 'evaluating';
  if (isInCycle) importer.ancestorIndex = Math.min(importer.ancestorIndex, dependency.ancestorIndex);
  const awaited = isInCycle ? dependency : dependency.cycleRoot;
  if (awaited.failure) throw awaited.failure.error;
  if (awaited.asyncOrder) {
    importer.awaitedDependencies++;
    awaited.waitingParents.push(importer);
  }
}

/** @param {Progress} progress */
function execute(progress) {
  const { instance } = progress;
  const step = instance.steps?.next();
  if (step instanceof Promise) {
    step.then(
      () => afterWaiting(progress),
      (error) => fail(progress, error),
    );
  } else if (instance.isCommonJs) {
    adoptCommonJs(instance);
  }
}

/**
 * AsyncModuleExecutionFulfilled.
 * @param {Progress} progress
 */
function afterWaiting(progress) {
  if (progress.status === 'done') return;
  finish(progress);
  /** @type {Progress[]} */
  const ready = [];
  gatherReady(progress, ready);
  for (const parent of ready.sort((a, b) => a.asyncOrder - b.asyncOrder)) {
    if (parent.status === 'done') continue;
    try {
      execute(parent);
      if (!parent.instance.awaits) finish(parent);
    } catch (error) {
      fail(parent, error);
    }
  }
}

/**
 * GatherAvailableAncestors.
 * @param {Progress} progress
 * @param {Progress[]} ready
 */
function gatherReady(progress, ready) {
  for (const parent of progress.waitingParents) {
    if (parent.failure || parent.cycleRoot.failure || --parent.awaitedDependencies > 0) continue;
    ready.push(parent);
    if (!parent.instance.awaits) gatherReady(parent, ready);
  }
}

/** @param {Progress} progress */
function finish(progress) {
  progress.status = 'done';
  progress.asyncOrder = 0;
  for (const { resolve } of progress.watchers) resolve();
}

/**
 * AsyncModuleExecutionRejected.
 * @param {Progress} progress
 * @param {unknown} error
 */
function fail(progress, error) {
  if (progress.status === 'done') return;
  Object.assign(progress, { status: 'done', asyncOrder: 0, failure: { error } });
  for (const { reject } of progress.watchers) reject(error);
  for (const parent of progress.waitingParents) fail(parent, error);
}
