// The `esbuildTarget` option, on Hearth's own esbuild.
const { transformWithEsbuild } = require('../vite/transform.js');
const { withInlineModules } = require('./imports.js');

/** The syntax of the first browsers that had modules. */
const OLDEST = 'es2017';
/** What `auto-always` compiles for, where the browser could take more. */
const MODERN = 'es2022';
/** Every browser on iOS has Safari's engine, and Edge and Opera name the Chrome that they are built on. */
const BROWSERS = {
  ios: /\b(?:iPhone|CPU) OS (\d+)/,
  firefox: /\bFirefox\/(\d+)/,
  chrome: /Chrome\/(\d+)(?!.*\bEdge\/)/,
  safari: /\bVersion\/(\d+(?:\.\d+)?).*\bSafari\//,
};

/** @param {string | string[]} option @param {string} userAgent @returns {string[]} */
function targetsFor(option, userAgent) {
  const written = [option].flat();
  if (!written[0].startsWith('auto')) return written;
  const own = Object.entries(BROWSERS).flatMap(
    ([name, sign]) =>
      sign
        .exec(userAgent)
        ?.slice(1)
        .map((version) => name + version) ?? [],
  );
  if (own.length === 0) return [OLDEST];
  return written[0] === 'auto' ? [own[0]] : [own[0], MODERN];
}

/** @param {string | string[]} option */
function esbuildTargetPlugin(option) {
  const targetOf = (/** @type {any} */ context) => targetsFor(option, context.get('user-agent')).join();
  return {
    name: 'esbuild-target',
    transformCacheKey: targetOf,
    /** @param {any} context */
    transform(context) {
      const options = {
        loader: 'js',
        charset: 'utf8',
        target: targetOf(context),
        // Nothing is bundled, so the browser must do these itself.
        supported: { 'dynamic-import': true, 'import-meta': true, 'top-level-await': true },
      };
      const lower = (/** @type {string} */ code) => transformWithEsbuild(code, context.path, options);
      if (typeof context.body !== 'string') return undefined;
      if (context.response.is('html')) return withInlineModules(context.body, async (code) => (await lower(code)).code);
      return context.response.is('js') ? lower(context.body).then(withInlineMap) : undefined;
    },
  };
}

/** @param {{ code: string, map: object }} result */
function withInlineMap({ code, map }) {
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}\n`;
}

module.exports = { esbuildTargetPlugin, targetsFor };
