// Each name in capitals is replaced by the build, and the chunk is CommonJS. No syntax here needs a recent browser.
((/** @type {any} */ _root, /** @type {(this: unknown[]) => unknown} */ run) => {
  if (__IS_UMD__ && typeof exports === 'object' && typeof module !== 'undefined')
    module.exports = run.call(__REQUIRED__);
  else if (__IS_UMD__ && typeof define === 'function' && define.amd)
    define(__IDS__, function () {
      // biome-ignore lint/complexity/noArguments: esbuild cannot turn rest parameters into older syntax.
      return run.call([].slice.call(arguments));
    });
  else __GLOBAL__ = run.call(__GLOBALS__);
})(typeof globalThis === 'undefined' ? self : globalThis, function () {
  var module = { exports: {} };
  // biome-ignore lint/correctness/noUnusedVariables: the chunk calls it.
  var require = (/** @type {string} */ id) => this[__IDS__.indexOf(id)];
  (() => {
    __CHUNK__;
  })();
  return module.exports;
});
