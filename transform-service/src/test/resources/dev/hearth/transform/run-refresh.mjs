// Runs each module as Hearth and as react-refresh/babel instrument it, and reports what each registered and signed.
import { json } from 'node:stream/consumers';
import babel from '@babel/core';

const plugin = '../../engines/tools/node_modules/react-refresh/babel.js';
const LIBRARY = `const memo = (type) => ({ type }), forwardRef = (render) => ({ render }), styled = { b: () => ({}) };
  const observer = (inner) => () => inner(), useState = () => [], useRef = () => {}, React = { useState, memo };`;

function run(code) {
  const registered = new Set();
  const signed = [];
  const register = (type, id) => {
    registered.add(id.replace(/^file /, ''));
    return type;
  };
  const signature = () => (type, key, remounts, hooks) => {
    if (key) signed.push([typeof type === 'function' ? type.name : 'object', !!remounts, hooks?.().length ?? 0].join());
    return type;
  };
  const boundary = (_, __, components) => Object.keys(components).map((name) => register(null, name));
  const body = code.replace(/^import \* as .*?;/, '').replaceAll('import.meta.hot', 'null');
  new Function('$RefreshReg$', '$RefreshSig$', '$refresh$', LIBRARY + body)(register, signature, {
    register,
    signature,
    boundary,
  });
  return {
    registered: [...registered].sort(),
    signed: signed.length,
    customHooks: signed.map((text) => text.split(',').slice(1).join()).sort(),
  };
}

const options = { configFile: false, babelrc: false, plugins: [[plugin, { skipEnvCheck: true }]] };
const results = (await json(process.stdin)).map(([plain, ours]) => [
  run(babel.transformSync(plain, options).code),
  run(ours),
]);
process.stdout.write(JSON.stringify(results));
