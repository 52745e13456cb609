const assert = require('node:assert/strict');
const { createRequire } = require('node:module');
const path = require('node:path');
const { test } = require('node:test');
require('../node/shipped-packages.js');
const { compile } = require('../compilers/vue.js');

const sfc = createRequire(path.join(__dirname, '../../tooling/test-packages/'))('vue/compiler-sfc');

test("a component compiles with the parse cache of Vue 3.3's first releases, and leaves it empty", async () => {
  const parseCache = { reset: () => sfc.parseCache.clear() };
  const { code } = await compile({
    name: 'Old.vue',
    file: '/Old.vue',
    code: '<template>older</template>',
    options: { customElement: [] },
    warnings: [],
    load: async () => ({ ...sfc, parseCache }),
  });
  assert.match(code, /"older"/);
  assert.equal(sfc.parseCache.size, 0);
});
