// What `import … from 'wmr'` gives.

/** @template T @param {T} config */
function defineConfig(config) {
  return config;
}

module.exports = { defineConfig };
