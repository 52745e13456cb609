// A single-file component to one script. Styles and custom blocks are handed back for modules of their own.
const { createHash } = require('node:crypto');
const path = require('node:path');
const { passes } = require('../vite/filter.js');
const { withTypeFiles } = require('./vue-types.js');

/** @typedef {import('./run.js').Task} Task */

const COMPONENT = '_sfc_main';
const OWN_ATTRIBUTES = ['id', 'index', 'src', 'type', 'lang', 'module', 'scoped', 'generic'];
const quote = JSON.stringify;

/** @param {string} text */
function hash(text) {
  return createHash('sha256').update(text).digest('hex').slice(0, 8);
}

class Component {
  /** @param {Task} task @param {any} sfc Vue's compiler */
  constructor(task, sfc) {
    this.task = task;
    this.sfc = sfc;
    this.options = task.options;
    this.id = hash(task.name);
    const templateParseOptions = this.options.template?.compilerOptions;
    const { descriptor, errors } = sfc.parse(task.code, {
      filename: task.file,
      sourceMap: task.wantsMap,
      templateParseOptions,
    });
    // Early releases of Vue 3.3 have an older lru-cache, with another name for it.
    (sfc.parseCache?.clear ?? sfc.parseCache?.reset)?.call(sfc.parseCache);
    if (errors.length > 0) throw this.#fault(errors[0]);
    this.descriptor = descriptor;
    this.isScoped = descriptor.styles.some((/** @type {any} */ style) => style.scoped);
    this.isElement =
      this.options.customElement.length > 0 && passes({ include: this.options.customElement, exclude: [] }, task.file);
  }

  async compile() {
    const { template, scriptSetup, script: plainScript } = this.descriptor;
    const isInline = Boolean(this.options.production && scriptSetup && !template?.src && !template?.lang);
    const script = this.#script(isInline);
    const render = template && !isInline ? await this.#render(script.bindings) : undefined;
    const attachments = this.#attachments(Boolean(render));
    const lines = [script.content, render?.code ?? '', ...attachments];
    if (this.options.hot) {
      const versions = [this.id, hash([script.content, ...attachments].join()), hash(render?.code ?? '')].map((text) =>
        quote(text),
      );
      lines.push('import { register as _sfc_register } from "hearth:vue-refresh";');
      lines.push(`import.meta.hot.accept(_sfc_register(import.meta.hot, ${COMPONENT}, ${versions}));`);
    }
    // The other form would cost a build one more variable for each component.
    lines.push(this.options.building ? `export { ${COMPONENT} as default };` : `export default ${COMPONENT};`);
    const blocks = [...this.descriptor.styles, ...this.descriptor.customBlocks].map((block) => ({
      code: block.content,
      language: block.lang ?? (block.type === 'style' ? 'css' : block.type),
      linesBefore: block.loc.start.line - 1,
    }));
    const language = (scriptSetup ?? plainScript)?.lang ?? 'js';
    return {
      code: lines.join('\n'),
      map: this.task.wantsMap && this.#map(script, render),
      details: { language, blocks },
    };
  }

  /** @param {boolean} inlineTemplate @returns {{ content: string, map?: object, bindings?: object }} */
  #script(inlineTemplate) {
    const { script, scriptSetup } = this.descriptor;
    if (script?.src)
      return { content: `import ${COMPONENT} from ${quote(script.src)};\nexport * from ${quote(script.src)};` };
    if (!script && !scriptSetup) return { content: `const ${COMPONENT} = {};` };
    const options = {
      propsDestructure: this.options.features?.propsDestructure,
      ...this.options.script,
      id: this.id,
      isProd: this.options.production,
      customElement: this.isElement,
      genDefaultAs: COMPONENT,
      sourceMap: this.task.wantsMap,
      inlineTemplate,
      templateOptions: this.#templateOptions(),
    };
    for (const file of options.globalTypeFiles ?? []) this.task.dependOn(file);
    try {
      return withTypeFiles(this.task, this.sfc, (fs) => this.sfc.compileScript(this.descriptor, { ...options, fs }));
    } catch (error) {
      throw this.#scriptFault(error);
    }
  }

  /** @param {object} [bindingMetadata] */
  #templateOptions(bindingMetadata) {
    const { script, scriptSetup, template, slotted } = this.descriptor;
    const {
      transformAssetUrls: assets = true,
      compilerOptions,
      preprocessOptions,
      ...rest
    } = this.options.template ?? {};
    const isTypeScript = /^tsx?$/.test((scriptSetup ?? script)?.lang);
    const isTagTable = assets && Object.values(assets).some(Array.isArray);
    return {
      ...rest,
      id: this.id,
      filename: this.task.file,
      scoped: this.isScoped,
      slotted,
      isProd: this.options.production,
      preprocessLang: template?.lang === 'html' ? undefined : template?.lang,
      preprocessOptions: { doctype: 'html', ...preprocessOptions },
      transformAssetUrls: assets && {
        includeAbsolute: this.options.hasBase,
        ...(isTagTable ? { tags: assets } : assets),
      },
      compilerOptions: {
        ...compilerOptions,
        bindingMetadata,
        sourceMap: this.task.wantsMap,
        expressionPlugins: [...(compilerOptions?.expressionPlugins ?? []), ...(isTypeScript ? ['typescript'] : [])],
      },
    };
  }

  /** @param {object} [bindings] */
  async #render(bindings) {
    const { template } = this.descriptor;
    const external =
      template.src &&
      (await this.task.ask('import', { specifier: template.src, importer: this.task.file, kind: 'IMPORT' }));
    const options = this.#templateOptions(bindings);
    const input = external
      ? { source: external.text }
      : { source: template.content, inMap: template.map, ast: options.preprocessLang ? undefined : template.ast };
    // A template language can include files, and does not say which.
    if (options.preprocessLang) this.task.repeatable = false;
    const { code, map, errors, tips } = this.sfc.compileTemplate({ ...options, ...input });
    if (errors.length > 0) throw this.#fault(errors[0], external?.file);
    this.task.warnings.push(...tips);
    return {
      code: code.replace(/^export (function|const) render\b/m, '$1 _sfc_render'),
      map: external ? undefined : map,
    };
  }

  /** The statements that give the component its template, styles and custom blocks. @param {boolean} hasRender */
  #attachments(hasRender) {
    const { styles, customBlocks } = this.descriptor;
    const lines = [];
    const { production, building, features } = this.options;
    const fields = [];
    if (!production || !building || features?.prodDevtools)
      fields.push(`__file: ${quote(production ? path.basename(this.task.name) : this.task.name)}`);
    if (hasRender) fields.push('render: _sfc_render');
    if (this.isScoped) fields.push(`__scopeId: "data-v-${this.id}"`);
    /** @type {Map<string, string[]>} */
    const classModules = new Map();
    for (const [index, style] of styles.entries()) {
      const from = quote(this.#specifier(style, index));
      lines.push(style.module || this.isElement ? `import _sfc_style${index} from ${from};` : `import ${from};`);
      const name = style.module === true ? '$style' : style.module;
      if (name) classModules.set(name, [...(classModules.get(name) ?? []), `..._sfc_style${index}`]);
    }
    if (this.isElement)
      fields.push(
        `styles: [${styles.map((/** @type {unknown} */ _, /** @type {number} */ index) => `_sfc_style${index}`)}]`,
      );
    else if (classModules.size > 0)
      fields.push(`__cssModules: { ${[...classModules].map(([name, parts]) => `${quote(name)}: { ${parts} }`)} }`);
    const assignment = `Object.assign(${COMPONENT}.__vccOpts ?? ${COMPONENT}, { ${fields.join(', ')} });`;
    if (fields.length > 0) lines.push(assignment);
    // Only a plugin can make something of a custom block.
    for (const [index, block] of this.options.hasPlugins ? customBlocks.entries() : []) {
      lines.push(`import * as _sfc_block${index} from ${quote(this.#specifier(block, styles.length + index))};`);
      lines.push(`if (typeof _sfc_block${index}.default === "function") _sfc_block${index}.default(${COMPONENT});`);
    }
    return lines;
  }

  /** In the form that Vite gives it, which plugins look for. @param {any} block @param {number} index */
  #specifier({ type, src, attrs, scoped, module, lang }, index) {
    const query = ['vue', `type=${type}`, `index=${index}`];
    if (src) query.push('src=true');
    if (type === 'style') query.push(`${scoped ? 'scoped' : 'component'}=${this.id}`);
    if (type === 'style' && this.isElement) query.push('inline');
    for (const [name, value] of Object.entries(attrs)) {
      if (!OWN_ATTRIBUTES.includes(name)) query.push(`${encodeURIComponent(name)}=${encodeURIComponent(value)}`);
    }
    query.push(`lang${module ? '.module' : ''}.${lang ?? (type === 'style' ? 'css' : type)}`);
    return `${src ?? `./${path.basename(this.task.file)}`}?${query.join('&')}`;
  }

  /** @param {{ content: string, map?: any }} script @param {{ map?: any } | undefined} render */
  #map(script, render) {
    const { FlattenMap, decodedMappings, encodedMap } = require('@jridgewell/trace-mapping');
    const parts = [
      { line: 0, map: script.map },
      { line: script.content.split('\n').length, map: render?.map },
    ];
    const sections = parts
      .filter(({ map }) => map)
      .map(({ line, map }) => ({
        offset: { line, column: 0 },
        map: { ...map, sources: ['component'], sourcesContent: [] },
      }));
    const flat = new FlattenMap({ version: 3, sections });
    // Both parts lead to the same file.
    for (const segment of decodedMappings(flat).flat()) if (segment.length > 1) Object.assign(segment, { 1: 0 });
    return encodedMap(flat);
  }

  /** @param {any} error @param {string} [file] */
  #fault(error, file) {
    return this.task.fault(error.message ?? String(error), { ...error.loc?.start, file });
  }

  /** The compiler gives a script's fault as one text: the problem, the file, and a frame. @param {any} error */
  #scriptFault(error) {
    const [problem, rest] = String(error.message).split('\n\n');
    const marked = /^(\d+) *\| {2}.*\n *\| {2}( *)\^/m.exec(rest ?? '');
    if (!marked) return error;
    const place = { file: rest.split('\n')[0], line: Number(marked[1]), column: marked[2].length + 1 };
    return this.task.fault(problem.replace(/^\[.*?\] | \(\d+:\d+\)$/g, ''), place);
  }
}

/** @param {Task} task */
async function compile(task) {
  const sfc = await task.load('vue', '/compiler-sfc');
  if (!sfc.parseCache && !sfc.invalidateTypeCache) throw task.fault('Hearth compiles components for Vue 3.3 and later');
  return new Component(task, sfc).compile();
}

module.exports = { compile };
