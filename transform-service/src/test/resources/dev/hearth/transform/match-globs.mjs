// For each glob on the standard input, the paths that picomatch matches.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const picomatch = createRequire(`${process.cwd()}/../../engines/tools/`)('picomatch');
const [globs, paths] = JSON.parse(readFileSync(0, 'utf8'));
const matchers = globs.map((glob) => picomatch(glob, { dot: true }));
process.stdout.write(JSON.stringify(matchers.map((matches) => paths.filter((path) => matches(path)))));
