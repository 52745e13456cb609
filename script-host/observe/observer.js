// Puts what foreign code does down to its owner. An engine that can see such things reports them here.
const path = require('node:path');
const { CONFIG } = require('./owner.js');
const { isScratch } = require('./scratch.js');
const { MISSING, partsOf, stateOf } = require('./states.js');

/**
 * @typedef {import('./owner.js').Owner} Owner
 * @typedef {{ file: string, claimed: Map<string, Owner>, isOver?: boolean, readsFile?: boolean }} ModuleWork
 * @typedef {object} Scope
 * @property {Owner} owner
 * @property {boolean} [atStart] whether a start that runs no engine would go without this
 * @property {ModuleWork} [work]
 */

const OWN_FOLDERS = [path.join(__dirname, '..', path.sep), path.join(__dirname, '../../engines/tools', path.sep)];
const PACKAGE_CODE = /[/\\]node_modules[/\\].*\.([cm]?js|json|node|wasm)$/;
/** These differ from one terminal to the next, and count only where a plugin with no profile reads them. */
const LOOKED_AT_IN_PASSING = ['*', 'PATH', 'SHELL'];

const observer = {
  /** Carries a scope across asynchronous calls. It is absent where nothing can be observed. */
  /** @type {import('node:async_hooks').AsyncLocalStorage<Scope | undefined> | undefined} */
  storage: undefined,
  /** Brings in what another thread has seen. */
  collect: () => {},
  /** The stamps of the packages' code that was loaded. Packages share code, so it is everyone's. */
  /** @type {Map<string, string>} */
  code: new Map(),
  /** What was read outside any module's hooks. @type {Map<string, string>} */
  startReads: new Map(),
  /** @type {Set<string>} */
  written: new Set(),
  /** What the programs printed that were waited for at the start. @type {string[]} */
  programOutputs: [],
  /** Whether code with no profile did something at its start that only running it again can repeat. */
  startHasEffects: false,
  /** The values of the variables that were read, any of which may be a secret. @type {Set<string>} */
  values: new Set(),
};

/** @template T @param {Scope | undefined} scope @param {() => T} work */
function within(scope, work) {
  return observer.storage ? observer.storage.run(scope, work) : work();
}

/** For Hearth's own doings on a plugin's behalf. @template T @param {() => T} work */
function unobserved(work) {
  return currentScope() ? within(undefined, work) : work();
}

function currentScope() {
  return observer.storage?.getStore();
}

/** @param {Scope} scope @param {string} input @param {string} state */
function note({ owner, atStart, work }, input, state) {
  const isRepeat = observer.startReads.has(input) && !owner.profile;
  if (atStart && !isRepeat) observer.startReads.set(input, state);
  const wanted = owner.profile?.reads;
  if (wanted && !input.startsWith('VARIABLE') && !wanted.test(input)) return;
  if (work && !work.isOver) {
    owner.note(input, state, work);
    work.claimed.set(`${owner.name}\0${input}`, owner);
  } else {
    // One plugin may hand what it read at its start to another, through a variable of the config.
    (atStart && !owner.profile ? CONFIG : owner).note(input, state);
  }
}

/** @param {string} file */
function isKnownCode(file) {
  return observer.code.has(file) || OWN_FOLDERS.some((folder) => file.startsWith(folder));
}

/** @param {string} file */
function noteCode(file) {
  if (!isKnownCode(file) && !isScratch(file)) observer.code.set(file, stateOf('CONTENT', file));
}

/** Call it before the read. @param {import('./states.js').Interest} interest @param {string} file */
function noteRead(interest, file) {
  const scope = currentScope();
  if (!scope || isScratch(file)) return;
  if (file === scope.work?.file) {
    scope.work.readsFile = true;
    return;
  }
  const isPackageCode = PACKAGE_CODE.test(file);
  if (isPackageCode && isKnownCode(file)) return;
  if (file.startsWith(OWN_FOLDERS[0]) || observer.written.has(file)) return;
  const state = stateOf(interest, file);
  if (isPackageCode && interest === 'CONTENT' && state !== MISSING) observer.code.set(file, state);
  else note(scope, `${interest} ${file}`, state);
}

/** @param {string} file */
function noteWrite(file) {
  if (currentScope() && !isScratch(file)) observer.written.add(file);
}

/** The server knows the values. A star stands for the list of names. @param {string} name @param {unknown} [value] */
function noteVariable(name, value) {
  const scope = currentScope();
  if (!scope) return;
  // As it loads, a package asks which system, editor or CI service it runs in, and none of that reaches a module.
  const isLookingAround = scope.atStart && scope.owner.profile;
  if (typeof value === 'string' && !(scope.atStart && scope.owner.version)) observer.values.add(value);
  if (!isLookingAround) note(scope, `VARIABLE ${name}`, '');
  else if (!LOOKED_AT_IN_PASSING.includes(name)) observer.startReads.set(`VARIABLE ${name}`, '');
}

/** @param {import('./owner.js').Effect} effect @param {string} clause such as "it starts git" */
function noteEffect(effect, clause) {
  const scope = currentScope();
  if (!scope || scope.owner.profile?.uses?.includes(effect)) return;
  observer.startHasEffects ||= Boolean(scope.atStart) && effect !== 'add-on';
  if (!scope.owner.effects.has(effect)) scope.owner.effects.set(effect, clause);
}

/**
 * A program that is waited for at the start is run at every start, and what it prints counts as part of the config.
 * @param {string} clause @param {string} output
 */
function noteProgram(clause, output) {
  const scope = currentScope();
  if (!scope?.atStart || scope.owner.profile) return noteEffect('program', clause);
  observer.startHasEffects = true;
  observer.programOutputs.push(output);
}

/**
 * Ends one module's work. The reads of files that it declared are its alone.
 * @param {ModuleWork} work @param {Set<string>} declared
 * @returns {{ kind: string, name: string }[]} the other reads that it made
 */
function endWork(work, declared) {
  work.isOver = true;
  const undeclared = [];
  for (const [key, owner] of work.claimed) {
    const input = key.slice(key.indexOf('\0') + 1);
    const read = partsOf(input);
    if (read.kind !== 'VARIABLE' && declared.has(read.name)) {
      owner.giveBack(input, work);
    } else {
      owner.keep(input);
      undeclared.push(read);
    }
  }
  return undeclared;
}

module.exports = {
  observer,
  within,
  unobserved,
  currentScope,
  noteCode,
  noteRead,
  noteWrite,
  noteVariable,
  noteEffect,
  noteProgram,
  endWork,
};
