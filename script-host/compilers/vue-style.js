// Scopes a component's finished CSS, and turns its `v-bind()` into variables.

/** @param {import('./run.js').Task} task */
async function compile(task) {
  const sfc = await task.load('vue', '/compiler-sfc');
  const { id, scoped, production, style } = task.options;
  const { code, errors } = sfc.compileStyle({
    ...style,
    source: task.code,
    filename: task.name,
    id: `data-v-${id}`,
    scoped,
    isProd: production,
  });
  if (errors.length > 0)
    throw task.fault(errors[0].reason ?? errors[0].message, { line: errors[0].line, column: errors[0].column });
  return { code };
}

module.exports = { compile };
