// Fails unless a test has run since the given time. Maven runs it after tests that were chosen by name.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const [since, name] = process.argv.slice(2);
const root = fileURLToPath(new URL('../..', import.meta.url));
const hasRun = [...readFileSync(join(root, 'pom.xml'), 'utf8').matchAll(/<module>(.+)<\/module>/g)]
  .map(([, module]) => join(root, module, 'target/surefire-reports'))
  .filter(existsSync)
  .flatMap((folder) => readdirSync(folder).map((file) => join(folder, file)))
  .some((file) => statSync(file).mtimeMs >= Date.parse(since) && readFileSync(file, 'utf8').includes('<testcase '));

if (!hasRun) {
  console.error(`No test is named ${name}. Fix: correct the name, as in -Dtest=GlobTest or -Dtest=GlobTest#aMethod.`);
  process.exit(1);
}
