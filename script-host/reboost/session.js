// Joins a script's call of `start()` to the adapter that runs the script.

/** @type {any} */
const session = {
  /** Whether Node was running the script first, and the script started Hearth. */
  isCalledByScript: false,
  /** The folder that relative globs start from. */
  rootDir: '',
};
/** The options, once `start()` has been called. */
session.options = new Promise((resolve) => {
  session.begin = resolve;
});
/** What `start()` resolves to. */
session.running = new Promise((resolve) => {
  session.listen = resolve;
});

module.exports = { session };
