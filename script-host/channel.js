// Calls between the server and this process, one line of JSON each. The Java class Engine describes the protocol.
const { describeFault, faultFrom } = require('./faults.js');

/**
 * @typedef {object} Transport
 * @property {(text: string) => void} write
 * @property {() => string} takeLine blocks until the server has sent a line
 */

/** @type {Transport} */
let transport;
/** @type {Map<number, { resolve(value: any): void, reject(error: Error): void }>} */
const pending = new Map();
/** Messages that arrived during a blocking call. @type {any[]} */
const postponed = [];
let lastId = 0;
let lastActivity = '';

/** @param {Transport} given */
function connect(given) {
  transport = given;
}

/** @param {object} message */
function send(message) {
  if (!transport) throw new Error('this function works only in a config or a plugin that Hearth is running');
  transport.write(`${JSON.stringify(message)}\n`);
}

/** @param {string} line */
function receive(line) {
  postponed.push(JSON.parse(line));
  dispatchPostponed();
}

function dispatchPostponed() {
  while (postponed.length > 0) {
    const message = postponed.shift();
    if (message.call) serve(message);
    else settle(message);
  }
}

/** @param {any} message */
function settle({ id, result, error }) {
  const caller = pending.get(id);
  pending.delete(id);
  if (error) caller?.reject(faultFrom(error));
  else caller?.resolve(result);
}

/** @param {any} message */
async function serve({ id, call, args }) {
  const [file, name] = call.split('.');
  try {
    const returned = require(`./${file}.js`)[name](args);
    // An answer that is ready leaves before the rest of its batch is worked on.
    const result = returned instanceof Promise ? await returned : returned;
    if (id) send({ id, result });
  } catch (error) {
    if (id) send({ id, error: describeFault(error) });
    else log('warn', describeFault(error).problem);
  }
}

/** @param {string} call @param {object} args @returns {Promise<any>} */
function ask(call, args) {
  return new Promise((resolve, reject) => {
    pending.set(++lastId, { resolve, reject });
    send({ id: lastId, call, args });
  });
}

/** For the few synchronous APIs that need the server. @param {string} call @param {object} args */
function askAndWait(call, args) {
  const id = ++lastId;
  send({ id, call, args });
  for (;;) {
    const message = JSON.parse(transport.takeLine());
    if (message.call || message.id !== id) {
      if (postponed.push(message) === 1) setImmediate(dispatchPostponed);
    } else if (message.error) {
      throw faultFrom(message.error);
    } else {
      return message.result;
    }
  }
}

/** @param {string} call @param {object} args */
function tell(call, args) {
  send({ call, args });
}

/** @param {'debug' | 'info' | 'warn' | 'once'} level @param {string} text */
function log(level, text) {
  tell('log', { level, text });
}

/** Says what is about to run, so that the server can name it if it never returns. @param {string} name */
function announce(name) {
  if (name !== lastActivity) tell('activity', { name });
  lastActivity = name;
}

module.exports = { connect, receive, ask, askAndWait, tell, log, announce };
