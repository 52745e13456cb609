import { defineConfig } from 'hearth';
import { react } from 'hearth/frameworks';

export default defineConfig({
  plugins: [react()],
});
