// Vitest runs on Vite, which takes the plugins and the options of Hearth's config.
import { mergeConfig } from 'vitest/config';
import config from './hearth.config.ts';

export default mergeConfig(config, {
  resolve: { conditions: ['browser'] },
  test: { environment: 'happy-dom' },
});
