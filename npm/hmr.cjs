// `reboost/hmr` outside a page, as in a unit test. In a page, Hearth compiles the import away.
exports.hot = undefined;
