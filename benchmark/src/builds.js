// Times production builds of one project, by Hearth and by Vite in turn.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { median } from './measure.js';
import { inBenchmark } from './servers.js';

const CACHE = '.build-cache';
/** @type {Record<string, string[]>} */
const COMMANDS = {
  hearth: [inBenchmark('../hearth'), 'build', '--cache-dir', CACHE],
  vite: [inBenchmark('node_modules/.bin/vite'), 'build'],
};
export const BUILD_COLUMNS = ['cold', 'warm', 'edited', 'gzipped'];

/**
 * @param {string} root
 * @param {number} rounds
 * @param {(round: number) => void} edit changes one of its files
 * @returns {Record<string, Record<string, number>>} medians, by tool
 */
export function measureBuilds(root, rounds, edit) {
  /** @type {Record<string, Record<string, number>[]>} */
  const results = { hearth: [], vite: [] };
  for (let round = 0; round < rounds; round++) {
    for (const [index, tool] of Object.keys(COMMANDS).entries()) {
      fs.rmSync(path.join(root, CACHE), { recursive: true, force: true });
      const [cold, warm] = [timeBuild(tool, root), timeBuild(tool, root)];
      edit(round * 2 + index);
      results[tool].push({ cold, warm, edited: timeBuild(tool, root), gzipped: gzippedBytes(path.join(root, 'dist')) });
    }
  }
  const medians = (/** @type {Record<string, number>[]} */ all) =>
    Object.fromEntries(BUILD_COLUMNS.map((key) => [key, median(all.map((figures) => figures[key]))]));
  return { hearth: medians(results.hearth), vite: medians(results.vite) };
}

/** @param {string} tool @param {string} root */
function timeBuild(tool, root) {
  const [program, ...flags] = COMMANDS[tool];
  fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });
  const began = performance.now();
  execFileSync(program, flags, { cwd: root, stdio: 'pipe' });
  return performance.now() - began;
}

/** @param {string} folder */
function gzippedBytes(folder) {
  return fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((sum, file) => sum + gzipSync(fs.readFileSync(path.join(file.parentPath, file.name))).length, 0);
}
