// The server adds the project's own values after this text, and its `define` values as globals.

/** @type {Record<string, unknown>} */
export const env = {};

export const options = { overlay: true, socket: { protocol: '', hostname: '', port: 0, path: '' } };
