// Hearth's side of Vue's hot updates. Vue's development build provides the runtime.

/** @typedef {import('hearth:client').HotContext} HotContext */

const runtime = () => /** @type {any} */ (globalThis).__VUE_HMR_RUNTIME__;

/** @param {string} id @param {any} component */
function remember(id, component) {
  (component.__vccOpts ?? component).__hmrId = id;
  runtime()?.createRecord(id, component);
}

/**
 * The callback that runs belongs to the version before, so each version leaves in `data` how it is to be applied.
 * @param {HotContext} hot
 * @param {() => void} apply
 */
function accepting(hot, apply) {
  const { data } = hot;
  data.applyVueUpdate = apply;
  return (/** @type {unknown} */ next) => next && data.applyVueUpdate();
}

/**
 * Registers a single-file component, and gives the callback that accepts its next version. Its state is kept only if
 * the template is all that changed.
 * @param {HotContext} hot
 * @param {any} component
 * @param {string} id
 * @param {string} script a hash of it
 * @param {string} template a hash of it
 */
export function register(hot, component, id, script, template) {
  remember(id, component);
  const before = hot.data.vueHashes;
  hot.data.vueHashes = { script, template };
  const keepsState = before?.script === script && before.template !== template && !hot.updateHasPropagated;
  return accepting(hot, () =>
    keepsState ? runtime()?.rerender(id, component.render) : runtime()?.reload(id, component),
  );
}

/**
 * The same for the components of a JSX module, by their ids.
 * @param {HotContext} hot
 * @param {Record<string, any>} components
 */
export function registerAll(hot, components) {
  for (const id in components) remember(id, components[id]);
  return accepting(hot, () => {
    for (const id in components) runtime()?.reload(id, components[id]);
  });
}
