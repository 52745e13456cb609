import { defineConfig } from 'hearth';
import { preact } from 'hearth/frameworks';

export default defineConfig({
  plugins: [preact()],
});
