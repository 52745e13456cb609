// Packages that ship no types.
declare module '@jridgewell/remapping';
declare module '@babel/core';
declare module '@babel/preset-env';
declare module 'assert/';
declare module 'babel-plugin-polyfill-corejs3';
declare module 'enhanced-resolve/lib/ResolverFactory';
declare module 'events/';
declare module 'koa';
declare module 'koa-compose';
declare module 'mime-types';
declare module 'picomatch';
declare module 'querystring-es3';
declare module 'string_decoder/';
declare module 'util/';
