import { defineConfig } from 'hearth';

export default defineConfig({});
