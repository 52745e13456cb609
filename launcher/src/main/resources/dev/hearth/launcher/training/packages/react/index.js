exports.useState = (state) => [state];
exports.jsxDEV = (type) => type;
exports.jsx = (type) => type;
