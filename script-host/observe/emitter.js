// An emitter whose listeners are observed as the code of the plugin that added them.
const { EventEmitter } = require('node:events');
const { currentScope, within } = require('./observer.js');

class ObservedEmitter extends EventEmitter {
  /** @override @param {string | symbol} event @param {any} listener */
  on(event, listener) {
    const owner = currentScope()?.owner;
    if (!owner) return super.on(event, listener);
    // What a plugin does once the server listens is part of its start.
    const scope = { owner, atStart: event === 'listening' };
    const observed = (/** @type {any[]} */ ...args) => within(scope, () => listener.apply(this, args));
    // An emitter finds a wrapped listener by this property when it is to remove it.
    return super.on(event, Object.assign(observed, { listener: listener.listener ?? listener }));
  }

  /** @override @param {string | symbol} event @param {any} listener */
  addListener(event, listener) {
    return this.on(event, listener);
  }

  /** @override @param {string | symbol} event @param {any} listener */
  once(event, listener) {
    const single = (/** @type {any[]} */ ...args) => {
      this.off(event, listener);
      listener.apply(this, args);
    };
    return this.on(event, Object.assign(single, { listener }));
  }
}

module.exports = { ObservedEmitter };
