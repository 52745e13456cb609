exports.useState = (state) => [state];
exports.jsxDEV = (type) => type;
