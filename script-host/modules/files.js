const fs = require('node:fs');

/** Nothing for a path that cannot be looked at, as one below a file. @param {string | undefined} file */
function statsOf(file) {
  try {
    return file === undefined ? undefined : fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

module.exports = { statsOf };
