// What `import … from 'hearth/frameworks'` gives: the built-in plugins, for a project that has none of Vite's packages.
if (!('hearthBoot' in globalThis)) require('../node/shipped-packages.js');
const legacy = require('./legacy.js');
const preact = require('./preact.js');
const react = require('./react.js');
const { svelte, vitePreprocess } = require('./svelte.js');
const vue = require('./vue.js');
const vueJsx = require('./vue-jsx.js');

module.exports = { legacy, preact, react, svelte, vitePreprocess, vue, vueJsx };
