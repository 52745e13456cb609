// The host script's entry on GraalJS: a CommonJS loader just able to load the real one, which then takes over.
// Java evaluates this file as a script and calls the function.

/** @param {any} pipe @param {any} files @param {any} system @param {string} folder */
(pipe, files, system, folder) => {
  const global = /** @type {any} */ (globalThis);
  /** @type {Record<string, { exports: any }>} */
  const cache = Object.create(null);

  /** @param {string} file @param {string} code @param {Record<string, unknown>} scope */
  function evaluate(file, code, scope) {
    const wrapped = `(function (${Object.keys(scope)}) {${code.replace(/^\uFEFF?(#!.*)?/, '')}\n})`;
    return global.load({ name: file, script: wrapped });
  }

  /** @param {string} specifier @param {string} from */
  function requireEarly(specifier, from) {
    if (specifier === 'node:path')
      return requireEarly('../../engines/tools/node_modules/path-browserify/index.js', folder);
    if (specifier === 'node:fs') return requireEarly('./built-ins/fs.js', folder);
    let file = `${from}/${specifier}`.replaceAll('/./', '/');
    while (file.includes('/../')) file = file.replace(/\/[^/]+\/\.\.\//, '/');
    if (!cache[file]) {
      const module = { exports: {} };
      cache[file] = module;
      const __dirname = file.slice(0, file.lastIndexOf('/'));
      const require = (/** @type {string} */ name) =>
        boot.createRequire ? boot.createRequire(file)(name) : requireEarly(name, __dirname);
      const scope = { module, exports: module.exports, require, __dirname };
      evaluate(file, files.readText(file), scope)(...Object.values(scope));
    }
    return cache[file].exports;
  }

  /** @type {any} */
  const boot = { pipe, files, system, cache, evaluate };
  global.hearthBoot = boot;
  global.process = { cwd: () => system.property('user.dir'), env: {} };
  boot.createRequire = requireEarly('./loader.js', folder).createRequire;
  return boot.createRequire(`${folder}/boot.js`)('./main.js');
};
