// The frameworks whose Vite plugin renders on a server. The Java class ServerRendering has those with their own config.
const { Fault } = require('../faults.js');

/** By the module that a config imports. @type {Record<string, string>} */
const FRAMEWORKS = {
  '@sveltejs/kit/vite': 'SvelteKit',
  '@react-router/dev/vite': "React Router's framework mode",
  '@remix-run/dev': 'Remix',
  '@tanstack/react-start/plugin/vite': 'TanStack Start',
  '@tanstack/solid-start/plugin/vite': 'TanStack Start',
  '@solidjs/start/config': 'SolidStart',
  '@builder.io/qwik-city/vite': 'Qwik City',
  '@analogjs/platform': 'Analog',
  'astro/config': 'Astro',
  'nuxt/config': 'Nuxt',
  'vike/plugin': 'Vike',
};

/** @param {string} specifier */
function refuseServerRendering(specifier) {
  if (!Object.hasOwn(FRAMEWORKS, specifier)) return;
  throw new Fault(`${FRAMEWORKS[specifier]} needs server-side rendering, which Hearth does not do`, {
    fix: "run this project with the framework's own command.",
  });
}

module.exports = { refuseServerRendering };
