// For each module on standard input: what es-module-lexer says of its imports, and Babel of their uses and of awaits.
import { json } from 'node:stream/consumers';
import babel from '@babel/core';
import { init, parse } from 'es-module-lexer';

await init;

function describe(code) {
  const uses = [];
  let awaits = false;
  const awaitsHere = (path) => {
    if (!path.getFunctionParent()) awaits = true;
  };
  babel.traverse(babel.parseSync(code, { configFile: false, babelrc: false }), {
    ReferencedIdentifier({ node, parent, scope }) {
      const binding = scope.getBinding(node.name);
      const isNamed = binding?.kind === 'module' && !binding.path.isImportNamespaceSpecifier();
      if (isNamed && parent.type !== 'ExportSpecifier') uses.push(node.start);
    },
    AwaitExpression: awaitsHere,
    ForOfStatement: (path) => path.node.await && awaitsHere(path),
  });
  return { ...lex(code), uses: uses.sort((a, b) => a - b), awaits };
}

// It takes a division after a brace or after a variable named "of" for a regular expression, and misses "...import".
function lex(code) {
  if (/(\bof|\}) \/ |\.\.\.import/.test(code)) return {};
  const [imports, exports] = parse(code);
  return {
    specifiers: imports.filter(({ n }) => n !== undefined).map(({ n }) => n),
    metas: imports.filter(({ d }) => d === -2).map(({ s }) => s),
    exports: exports.map(({ n }) => n),
  };
}

process.stdout.write(JSON.stringify((await json(process.stdin)).map(describe)));
