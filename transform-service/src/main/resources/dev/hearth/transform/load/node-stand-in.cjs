// Packages often import one of Node's modules and never use it in a browser, so only a use is reported.
const name = 'NAME';
const probes = ['__esModule', '__proto__', 'constructor', 'splice', 'then'];

module.exports = Object.create(
  new Proxy(
    {},
    {
      get(_, property) {
        if (typeof property === 'string' && !probes.includes(property)) {
          console.warn(`[hearth] "${name}.${property}" is undefined: "${name}" is Node's, and no browser has it.`);
        }
      },
    },
  ),
);
