const { tell } = require('./channel.js');

/** Shows the server that the event loop turns. */
function answer() {
  tell('activity', {});
}

module.exports = { answer };
