// The first plugin of docs/plugins.md, which keeps these types honest: the type checker reads it.
import { readFileSync } from 'node:fs';
import { defineConfig, type Plugin } from './index.js';

function banner(file: string): Plugin {
  return {
    name: 'banner',
    getCacheKey: () => `1 ${file}`,
    resolveId: { filter: { id: /^virtual:banner$/ }, handler: () => '\0banner' },
    load: {
      filter: { id: /^\0banner$/ },
      handler() {
        this.addWatchFile(file);
        return `export default ${JSON.stringify(readFileSync(file, 'utf8'))};`;
      },
    },
  };
}

export default defineConfig({ plugins: [banner('banner.txt')] });
