// The command line that starts Hearth's JVM on any system, as launcher/src/main/sh/start does where there is a shell.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const OLDEST_JAVA = 17;
const HOME = path.join(__dirname, '../target/hearth');
const TOOLS = path.join(__dirname, '../engines/tools');
const { env } = process;

/** @param {string} problem */
function unusable(problem) {
  const fix = `Install Java ${OLDEST_JAVA} or later (https://adoptium.net), and put it on the PATH or in JAVA_HOME.`;
  return new Error(`hearth: ${problem}. ${fix}`);
}

function findJava() {
  const name = process.platform === 'win32' ? 'java.exe' : 'java';
  const folders = env.JAVA_HOME ? [path.join(env.JAVA_HOME, 'bin')] : (env.PATH ?? '').split(path.delimiter);
  const java = folders
    .filter(Boolean)
    .map((folder) => path.resolve(folder, name))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
  if (!java) throw unusable(`found no Java ${env.JAVA_HOME ? `in JAVA_HOME, ${env.JAVA_HOME}` : 'on the PATH'}`);
  return java;
}

/** Asking Java takes as long as a tenth of Hearth's start, so that is left for a version manager's stand-in. @param {string} java */
function requireVersion(java) {
  const release = path.join(fs.realpathSync(java), '../../release');
  const about = fs.existsSync(release) ? fs.readFileSync(release) : spawnSync(java, ['-version']).stderr;
  const [, major] = /^(?:JAVA_VERSION=|[a-z]+ version )"(?:1\.)?(\d+)/m.exec(String(about)) ?? [];
  if (!major) throw unusable(`${java} is not a working Java`);
  if (Number(major) < OLDEST_JAVA) throw unusable(`${java} is Java ${major}, which is too old`);
}

/** A class-data archive fits one JVM and one copy of the jars. Hearth makes it there by itself. @param {string} java */
function classDataFlags(java) {
  const caches = env.XDG_CACHE_HOME || env.LOCALAPPDATA || (env.HOME && path.join(env.HOME, '.cache'));
  if (!caches) return [];
  const hash = require('node:crypto').createHash('sha256');
  const key = hash.update(`${HOME} ${fs.realpathSync(java)}`).digest('hex');
  const folder = path.join(caches, 'hearth/class-data', key.slice(0, 16));
  const archive = path.join(folder, 'hearth.jsa');
  return [`-Dhearth.classData=${folder}`, ...(fs.existsSync(archive) ? [`-XX:SharedArchiveFile=${archive}`] : [])];
}

/** The JVM refuses two collectors, and a first heap that is larger than its limit. */
function projectTuning() {
  const given = [env.JAVA_TOOL_OPTIONS, env.JDK_JAVA_OPTIONS, env._JAVA_OPTIONS, env.HEARTH_JAVA_OPTIONS].join(' ');
  const ownMemory = `@${path.join(HOME, 'own-memory.options')}`;
  if (/-XX:\+Use(G1|Z|Parallel|Shenandoah)GC/.test(given)) return [ownMemory];
  if (/-Xm[xsn]|HeapSize=|RAM\w*=/.test(given)) return [ownMemory, '-XX:+UseSerialGC'];
  return [`@${path.join(HOME, 'project.options')}`];
}

/**
 * Throws an error of one line if there is no Java that will do.
 * @param {string[]} words Hearth's arguments
 * @param {string[]} [flags] further ones for the JVM
 */
function javaCommand(words, flags = []) {
  const java = findJava();
  requireVersion(java);
  const jar = path.join(HOME, 'hearth.jar');
  const isHub = words[0] === 'hub' || words[0] === 'service';
  const args = [
    ...(isHub ? [`@${path.join(HOME, 'hub.options')}`] : projectTuning()),
    `@${path.join(HOME, 'common.options')}`,
    `-Dhearth.terminal=${require('node:tty').isatty(1)}`,
    ...(fs.existsSync('/sys/kernel/mm/transparent_hugepage') ? ['-XX:+UseTransparentHugePages'] : []),
    ...(env.HEARTH_JAVA_OPTIONS ?? '').split(/\s+/).filter(Boolean),
    `-Dhearth.tools=${TOOLS}`,
    ...classDataFlags(java),
    ...flags,
    ...(isHub
      ? ['-cp', [jar, path.join(HOME, 'lib/cluster/*')].join(path.delimiter), 'dev.hearth.launcher.Main']
      : ['-jar', jar]),
    ...words,
  ];
  // Java 17 decodes file names by the locale, and under a plain one it can't open a name with an accent.
  const isUtf8 = /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '');
  return { java, args, env: { ...env, ...(!isUtf8 && { LC_ALL: 'C.UTF-8' }) } };
}

module.exports = { javaCommand };
