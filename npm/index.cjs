// What the package exports under plain Node. When Hearth runs a config, it provides these modules itself.
require('../script-host/node/shipped-packages.js');

// Node finds a CommonJS module's names by reading this literal, so each `require` must stay in it.
module.exports = {
  ...require('../script-host/vite/api.js'),
  ...require('./on-vite.cjs'),
  ...require('./reboost.cjs'),
};
