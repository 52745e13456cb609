import react from '@vitejs/plugin-react';

// Most projects have plugins, so the classes that serve their hooks belong in the archive too.
const hooks = {
  name: 'hooks',
  enforce: 'pre',
  getCacheKey: () => '1',
  configureServer: (server) => void server.middlewares.use((_request, _response, next) => next()),
  transformIndexHtml: (html) => html,
  resolveId: (id) => (id === 'virtual:value' ? '\0value' : undefined),
  load: (id) => (id === '\0value' ? 'export default 1;' : undefined),
  transform: (code, id) => (id.endsWith('main.tsx') ? `${code}import 'virtual:value';\n` : undefined),
  handleHotUpdate() {},
};

export default { plugins: [react(), hooks] };
