// Each name in capitals is replaced by the build, and the chunk is CommonJS.
((/** @type {(...imports: unknown[]) => unknown} */ run) => {
  if (__IS_UMD__ && typeof exports === 'object' && typeof module !== 'undefined') module.exports = run(...__REQUIRED__);
  else if (__IS_UMD__ && typeof define === 'function' && define.amd) define(__IDS__, run);
  else __GLOBAL__ = run(...__GLOBALS__);
})((...imports) => {
  const module = { exports: {} };
  // biome-ignore lint/correctness/noUnusedVariables: the chunk calls it.
  const require = (/** @type {string} */ id) => imports[__IDS__.indexOf(id)];
  (() => {
    __CHUNK__;
  })();
  return module.exports;
});
