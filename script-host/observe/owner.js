// Those to whom reads are put down: a package, a family of plugins that the project wrote, or the config itself.

/**
 * @typedef {'program' | 'worker' | 'socket' | 'add-on'} Effect
 * @typedef {{ state: string, claims: Set<object> }} Read
 */

/** A read with this claim is never given back. */
const FOR_GOOD = {};

class Owner {
  /** What all of its work may depend on, since a plugin may keep what it read. @type {Map<string, Read>} */
  reads = new Map();
  /** What it did that cannot be seen into, each with a clause that says so. @type {Map<Effect, string>} */
  effects = new Map();
  /** Whether it has seen one path in two states, so that its work rests on neither alone. */
  isMixed = false;
  /** Whether one of the config's plugins is its own. */
  hasPlugins = false;
  /** @type {import('../grades/profiles.js').Profile | undefined} */
  profile;
  /** The version, if it is a package. */
  version = '';

  /** @param {string} name */
  constructor(name) {
    this.name = name;
  }

  /** @param {string} input @param {string} state @param {object} [claim] one module's work, which may give it back */
  note(input, state, claim = FOR_GOOD) {
    const read = this.reads.get(input) ?? { state, claims: new Set() };
    this.isMixed ||= read.state !== state;
    read.state = state;
    if (!read.claims.has(FOR_GOOD)) read.claims.add(claim);
    this.reads.set(input, read);
  }

  /** For a read that turned out to belong to one module. @param {string} input @param {object} claim */
  giveBack(input, claim) {
    const claims = this.reads.get(input)?.claims;
    if (claims?.delete(claim) && claims.size === 0) this.reads.delete(input);
  }

  /** For a read that stays its own, once the module's work is over. @param {string} input */
  keep(input) {
    const read = this.reads.get(input);
    if (read) read.claims = new Set([FOR_GOOD]);
  }
}

/** @type {Map<string, Owner>} */
const owners = new Map();

/** @param {string} name */
function ownerNamed(name) {
  const owner = owners.get(name) ?? new Owner(name);
  owners.set(name, owner);
  return owner;
}

/** The project's own scripts. What any plugin without a profile reads at its start is kept here too. */
const CONFIG = ownerNamed('config');

module.exports = { Owner, owners, ownerNamed, CONFIG };
