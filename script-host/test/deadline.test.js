process.env.HEARTH_ENGINE_DEADLINE_MS = '100';
const assert = require('node:assert/strict');
const { test } = require('node:test');
require('../channel.js').connect({ write() {}, takeLine: () => '' });
const { withinDeadline } = require('../deadline.js');

test('a call has time for as long as others of its name keep ending', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout', 'Date'] });
  const pass = async (millis) => {
    t.mock.timers.tick(millis);
    await new Promise(setImmediate);
  };
  let outcome = 'waiting';
  withinDeadline('the hook', () => new Promise(() => {})).catch((error) => {
    outcome = error.message;
  });
  withinDeadline('the hook', () => new Promise((done) => setTimeout(done, 80)));
  await pass(80);
  await pass(80);
  assert.equal(outcome, 'waiting');
  await pass(80);
  assert.match(outcome, /the hook has not finished/);
});
