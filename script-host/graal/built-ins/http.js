// What middleware reads from `http`. No socket can be opened.
module.exports = {
  METHODS: ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT'],
  STATUS_CODES: require('statuses/codes.json'),
};
