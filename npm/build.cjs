// Builds what the npm package carries. A checkout that has been built before is brought up to date by its own launcher.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { javaCommand } = require('./java.cjs');

const root = path.join(__dirname, '..');
const home = path.join(root, 'target/hearth');
const isWindows = process.platform === 'win32';

/** npm's flags are not meant for the install of Hearth's own tools. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(dry_run|global|location|omit|os|cpu|libc)$/i.test(name),
  ),
);
// Maven's JVM has a collector of its own (.mvn/jvm.config), and would refuse a second.
env.JAVA_TOOL_OPTIONS &&= env.JAVA_TOOL_OPTIONS.replace(/-XX:\+Use\w+GC/g, '');

function runMaven() {
  const log = path.join(root, 'target/build.log');
  fs.mkdirSync(path.dirname(log), { recursive: true });
  const out = fs.openSync(log, 'w');
  // On Windows Maven is a batch file, which only a shell can start.
  const command = 'mvn --batch-mode -Dmaven.test.skip -Dhearth.skipArchive=true package';
  const { status } = spawnSync(command, { cwd: root, env, shell: true, stdio: ['ignore', out, out] });
  fs.closeSync(out);
  if (status !== 0) {
    const fix = 'It needs a JDK (17 or later), and mvn and npm on the PATH.';
    throw new Error(`hearth: the build failed. ${fix} The whole log is in ${log}.`);
  }
}

/** @param {string} folder @param {RegExp} pattern */
const filesIn = (folder, pattern) =>
  fs
    .readdirSync(path.join(root, folder))
    .filter((name) => pattern.test(name))
    .map((name) => path.join(root, folder, name));

function build() {
  // This throws if there is no Java that will do.
  javaCommand([]);
  // npm's own output is the tarball's name.
  console.error('Building Hearth. The first time, this downloads its libraries and takes a minute or two.');
  fs.rmSync(path.join(root, 'launcher/target/lib'), { recursive: true, force: true });
  runMaven();
  fs.rmSync(home, { recursive: true, force: true });
  fs.cpSync(path.join(root, 'launcher/target/lib'), path.join(home, 'lib'), { recursive: true });
  for (const jar of filesIn('launcher/target', /^launcher-.*\.jar$/))
    fs.copyFileSync(jar, path.join(home, 'hearth.jar'));
  for (const file of filesIn('launcher/src/main/sh', /\.options$/)) {
    fs.copyFileSync(file, path.join(home, path.basename(file)));
  }
}

try {
  if (!isWindows && fs.existsSync(path.join(home, 'built'))) {
    process.exitCode =
      spawnSync(path.join(root, 'hearth'), ['--version'], { env, stdio: ['ignore', 2, 2] }).status ?? 1;
  } else {
    build();
  }
} catch (error) {
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
