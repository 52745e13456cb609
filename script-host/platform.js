// What Node and GraalJS do differently. Each engine's entry script fills it in.

const platform = {
  name: '',
  /** Loads a file of a package, of either module kind, as a namespace. @type {(file: string) => Promise<any>} */
  importFile: () => Promise.reject(new Error('no engine has started')),
  /** The same for a file's default export, or else all of its exports. @type {(file: string) => Promise<any>} */
  loadExports: (file) => platform.importFile(file).then((namespace) => namespace.default ?? namespace),
  /** Makes packages get Hearth's stand-ins when they ask for Vite or its kin. */
  redirectPackages: () => {},
  /** The engine is killed, so this runs the exit listeners with which plugins clean up. */
  beforeKill: () => {},
};

/** What `import` gives for a CommonJS module. @param {any} exported */
function namespaceOf(exported) {
  const names = Object(exported) === exported ? Object.keys(exported) : [];
  const getters = names.map((name) => [name, { get: () => exported[name], enumerable: true }]);
  return Object.defineProperties(
    {},
    { ...Object.fromEntries(getters), default: { value: exported, enumerable: true } },
  );
}

module.exports = { platform, namespaceOf };
