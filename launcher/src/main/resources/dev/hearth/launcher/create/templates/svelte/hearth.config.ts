import { defineConfig } from 'hearth';
import { svelte } from 'hearth/frameworks';

export default defineConfig({
  plugins: [svelte()],
});
