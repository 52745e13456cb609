// Where a build goes, for a tool whose config has no option for that.
const path = require('node:path');

/** @param {string} folder @param {string} file which may be the folder itself */
function isInside(folder, file) {
  return path.relative(folder, file).split(path.sep)[0] !== '..';
}

/** It is `dist`, unless the dev server serves that. @param {string} project @param {string} [served] */
function outputFolder(project, served) {
  const usual = path.join(project, 'dist');
  return served && isInside(usual, served) ? path.join(project, 'build') : usual;
}

module.exports = { isInside, outputFolder };
