const { system } = /** @type {any} */ (globalThis).hearthBoot;

module.exports = {
  EOL: system.property('line.separator'),
  platform: () => process.platform,
  arch: () => process.arch,
  type: () => system.property('os.name'),
  release: () => system.property('os.version'),
  homedir: () => process.env.HOME ?? system.property('user.home'),
  tmpdir: () => process.env.TMPDIR ?? system.property('java.io.tmpdir'),
  hostname: () => process.env.HOSTNAME ?? 'localhost',
  availableParallelism: () => system.processors(),
  cpus: () => Array.from({ length: system.processors() }, () => ({})),
  endianness: () => 'LE',
  networkInterfaces: () => ({}),
};
