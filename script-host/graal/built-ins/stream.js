const { EventEmitter } = require('node:events');

/** The polyfill builds its classes on `stream` itself, so this much must exist before it loads. @this {any} */
function Stream() {
  Reflect.apply(EventEmitter, this, []);
}
Object.setPrototypeOf(Stream.prototype, EventEmitter.prototype);

const NAMES = ['Readable', 'Writable', 'Duplex', 'Transform', 'PassThrough', 'finished', 'pipeline'];
for (const name of NAMES) {
  const get = () => require('readable-stream/readable-browser'.toString())[name];
  Object.defineProperty(Stream, name, { get, enumerable: true });
}

module.exports = Object.assign(Stream, { Stream });
