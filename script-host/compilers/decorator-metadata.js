// Writes the types of decorated classes and members in as decorators of their own, on the lines where they stand.
// Like any compiler of single files, it cannot see into an imported type, and takes one that is no class for Object.

const DECORATE = '$metadata$';
const HELPER = `
function ${DECORATE}(facts: any) {
  return (target: any, key?: any): any => {
    for (const name in facts) (Reflect as any).metadata?.(name, facts[name])(target, key);
  };
}
function $class$(value: any) { return typeof value === "function" ? value : Object; }
`;

/** @type {Record<string, string>} */
const BY_KIND = {
  TSStringKeyword: 'String',
  StringLiteral: 'String',
  TemplateLiteral: 'String',
  TSTemplateLiteralType: 'String',
  TSNumberKeyword: 'Number',
  NumericLiteral: 'Number',
  UnaryExpression: 'Number',
  TSBooleanKeyword: 'Boolean',
  BooleanLiteral: 'Boolean',
  TSTypePredicate: 'Boolean',
  TSBigIntKeyword: 'BigInt',
  TSSymbolKeyword: 'Symbol',
  TSArrayType: 'Array',
  TSTupleType: 'Array',
  TSFunctionType: 'Function',
  TSConstructorType: 'Function',
  TSVoidKeyword: 'void 0',
  TSUndefinedKeyword: 'void 0',
  TSNullKeyword: 'void 0',
  TSNeverKeyword: 'void 0',
};

/** Turns the types of one file into expressions. */
class Types {
  /** What each imported or declared name is. @type {Map<string, () => string>} */
  #names = new Map();
  /** The import statements that the expressions need. @type {Set<string>} */
  imports = new Set();

  /** @param {any[]} statements */
  constructor(statements) {
    statements.forEach((statement, index) => {
      const node = statement.declaration ?? statement;
      if (node.type === 'ImportDeclaration') {
        for (const specifier of node.specifiers)
          this.#names.set(specifier.local.name, () => this.#imported(node, specifier, index));
      } else if (node.type === 'TSEnumDeclaration') {
        const isText = node.members.some((/** @type {any} */ { initializer }) => initializer?.type === 'StringLiteral');
        this.#names.set(node.id.name, () => (isText ? 'String' : 'Number'));
      } else if (node.type === 'TSTypeAliasDeclaration') {
        this.#names.set(node.id.name, () => this.of(node.typeAnnotation));
      }
    });
  }

  /** It is read from a namespace, as importing an interface by name would fail. @param {any} node @param {any} specifier @param {number} index */
  #imported(node, specifier, index) {
    if (node.importKind === 'type' || specifier.importKind === 'type') return 'Object';
    if (specifier.type === 'ImportNamespaceSpecifier') return specifier.local.name;
    this.imports.add(`import * as $types${index}$ from ${JSON.stringify(node.source.value)};`);
    return `$types${index}$[${JSON.stringify(specifier.imported?.name ?? specifier.imported?.value ?? 'default')}]`;
  }

  /** @param {any} name @returns {string} */
  #valueOf(name) {
    if (name.type === 'TSQualifiedName') return `${this.#valueOf(name.left)}?.${name.right.name}`;
    return this.#names.get(name.name)?.() ?? `(typeof ${name.name} === "undefined" ? void 0 : ${name.name})`;
  }

  /** @param {any} type @returns {string} */
  of(type) {
    switch (type?.type) {
      case 'TSTypeAnnotation':
      case 'TSParenthesizedType':
      case 'TSTypeOperator':
        return this.of(type.typeAnnotation);
      case 'TSLiteralType':
        return this.of(type.literal);
      case 'TSTypeReference':
        return `$class$(${this.#valueOf(type.typeName)})`;
      case 'TSUnionType': {
        const members = new Set(type.types.map((/** @type {any} */ member) => this.of(member)));
        members.delete('void 0');
        return members.size === 1 ? [...members][0] : 'Object';
      }
      default:
        return BY_KIND[type?.type] ?? 'Object';
    }
  }

  /** @param {any[]} parameters */
  ofParameters(parameters) {
    const typeOf = (/** @type {any} */ node) => {
      const { left, typeAnnotation, type } = node.parameter ?? node;
      const written = (left?.typeAnnotation ?? typeAnnotation)?.typeAnnotation;
      return this.of(type === 'RestElement' ? written?.elementType : written);
    };
    return `[${parameters.filter(({ name }) => name !== 'this').map(typeOf)}]`;
  }

  /** @param {any} member @returns {Record<string, string>} */
  factsOf({ type, kind, params, typeAnnotation, returnType, async }) {
    if (type !== 'ClassMethod') return { type: this.of(typeAnnotation) };
    const paramtypes = this.ofParameters(params);
    if (kind === 'constructor') return { paramtypes };
    if (kind !== 'method') return { type: kind === 'get' ? this.of(returnType) : `${paramtypes}[0]`, paramtypes };
    return {
      type: 'Function',
      paramtypes,
      returntype: returnType ? this.of(returnType) : async ? 'Promise' : 'void 0',
    };
  }
}

/** @param {any} node @returns {any[]} */
function decoratorsOf(node) {
  return node.decorators ?? node.left?.decorators ?? [];
}

/** @param {import('./run.js').Task} task */
function compile(task) {
  const babel = require('@babel/core');
  const plugins = [
    'typescript',
    'decorators-legacy',
    'decoratorAutoAccessors',
    ...(task.language === 'tsx' ? ['jsx'] : []),
  ];
  let tree;
  try {
    tree = babel.parseSync(task.code, {
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      parserOpts: { plugins, errorRecovery: true },
    });
  } catch (/** @type {any} */ error) {
    const problem = error.message.split('\n')[0].replace(/^unknown: | \(\d+:\d+\)$/g, '');
    throw task.fault(problem, { line: error.loc?.line, column: error.loc?.column + 1 });
  }
  const types = new Types(tree.program.body);
  const code = new (require('magic-string').default)(task.code);
  babel.types.traverseFast(tree, (/** @type {any} */ node) => {
    for (const member of node.type === 'ClassDeclaration' ? node.body.body : []) {
      // The last decorator is applied first, and those of parameters before the others.
      const last = [member.kind === 'constructor' ? node : member, ...(member.params ?? [])]
        .flatMap(decoratorsOf)
        .at(-1);
      if (!last || member.type === 'TSDeclareMethod') continue;
      const facts = Object.entries(types.factsOf(member)).map(([name, value]) => `"design:${name}": ${value}`);
      code.appendLeft(last.end, ` @${DECORATE}({ ${facts.join(', ')} })`);
    }
  });
  return { code: code.hasChanged() ? `${code}\n${[...types.imports].join('')}${HELPER}` : task.code };
}

module.exports = { compile };
