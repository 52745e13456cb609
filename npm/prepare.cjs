// npm's `prepare` step. npm runs it for a dependency that comes from git or a folder, which must be built, but also
// for `npm install` in a checkout, which must not, and after `prepack`, which has built already.
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const { npm_command: command = '', npm_config_local_prefix: project = root } = process.env;

const isDependency = fs.realpathSync(project) !== root && !['pack', 'publish'].includes(command);
if (isDependency && fs.existsSync(path.join(root, 'pom.xml'))) require('./build.cjs');
