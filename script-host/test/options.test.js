require('../node/shipped-packages.js');
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { mergeConfig } = require('../vite/merge.js');
const { normalizeOptions, withClientEnvironment } = require('../vite/options.js');

test('merging joins lists, and goes into objects', () => {
  const merged = mergeConfig({ a: [1], b: { c: 1, d: 1 } }, { a: [2], b: { d: 2 } });
  assert.deepEqual(merged, { a: [1, 2], b: { c: 1, d: 2 } });
});

test('the client environment wins, and another is left to be reported', () => {
  const config = withClientEnvironment({
    define: { A: 1, B: 1 },
    environments: { client: { define: { B: 2 } }, edge: {} },
  });
  assert.deepEqual(config, { define: { A: 1, B: 2 }, environments: { edge: {} } });
});

test('groups of modules become a manualChunks function, by priority', async () => {
  const groups = [
    { name: 'vendor', test: /node_modules/ },
    { name: 'react', test: 'react', priority: 1 },
  ];
  const { build } = await normalizeOptions(
    { build: { rolldownOptions: { output: { codeSplitting: { groups } } } } },
    true,
  );
  const ids = ['/node_modules/react/a.js', '/node_modules/b.js', '/c.js'];
  assert.deepEqual(ids.map(build.rolldownOptions.output.manualChunks), ['react', 'vendor', undefined]);
});

test("pre-bundling runs esbuild's plugins and Rolldown's", async () => {
  const setup = (build) => {
    build.onResolve({ filter: /^env$/ }, ({ path }) => ({ path, namespace: 'made' }));
    build.onLoad({ filter: /./, namespace: 'made' }, () => ({ contents: 'one' }));
  };
  const rolldownOptions = { plugins: [{ name: 'loud', transform: (code) => code.toUpperCase() }] };
  const options = { rolldownOptions, esbuildOptions: { plugins: [{ name: 'env', setup }] } };
  const { hooks } = (await normalizeOptions({ optimizeDeps: options }, false)).optimizeDeps;
  const { id } = await hooks.resolve('env', '/a.js');
  assert.equal((await hooks.load(id)).code, 'ONE');
  assert.equal(await hooks.resolve('other', '/a.js'), null);
});
