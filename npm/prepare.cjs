// npm's `prepare` step. npm runs it for a dependency that comes from git or a folder, which must be built, but also
// for `npm install` in a checkout, which must not, and after `prepack`, which has built already.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const build = path.join(root, 'scripts/build');
const { npm_command: command = '', npm_config_local_prefix: project = root } = process.env;

const isDependency = fs.realpathSync(project) !== root && !['pack', 'publish'].includes(command);
if (isDependency && fs.existsSync(build)) {
  process.exitCode = spawnSync('bash', [build, '--for-package'], { stdio: 'inherit' }).status ?? 1;
}
