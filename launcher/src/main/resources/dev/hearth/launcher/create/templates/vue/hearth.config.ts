import { defineConfig } from 'hearth';
import { vue } from 'hearth/frameworks';

export default defineConfig({
  plugins: [vue()],
});
