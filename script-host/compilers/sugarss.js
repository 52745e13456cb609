// SugarSS, which is CSS with indentation in the place of braces, to CSS.

/** @param {import('./run.js').Task} task */
async function compile(task) {
  const sugarss = await task.load('sugarss');
  try {
    return { code: sugarss.parse(task.code, { from: task.file }).toString() };
  } catch (/** @type {any} */ error) {
    throw error.reason ? task.fault(error.reason, error) : error;
  }
}

module.exports = { compile };
