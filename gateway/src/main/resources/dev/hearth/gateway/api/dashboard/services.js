import { byId, count, duration, element, sum } from './view.js';

/** @typedef {import('./api.js').Traffic} Traffic */
/** @typedef {{ name: string, addresses: Traffic[], messages: number, replyMillis: number }} Service */

const OF_DEV_SERVER = ['resolver', 'transform', 'cache', 'watcher'];
const OF_HUB = ['hub'];

/** @param {Traffic} traffic */
function serviceOf({ address }) {
  const prefix = address.slice(0, address.indexOf('.'));
  return prefix === 'config' || prefix === 'plugins' ? 'plugin' : prefix;
}

/**
 * The dashboard's own questions are left out, or an idle server would look busy.
 * @param {Traffic[]} all
 * @param {boolean} hub
 * @returns {Service[]}
 */
export function groupByService(all, hub) {
  const traffic = all.filter(({ address }) => !/\.(stats|summary|list|show|authenticate)$/.test(address));
  return [...new Set([...(hub ? OF_HUB : OF_DEV_SERVER), ...traffic.map(serviceOf)])].map((name) => {
    const addresses = traffic.filter((row) => serviceOf(row) === name);
    const messages = sum(addresses.map((row) => row.messages));
    return { name, addresses, messages, replyMillis: sum(addresses.map((row) => row.replyMillis)) };
  });
}

/** @param {Traffic} traffic */
function addressRow({ address, messages, replyMillis, failures }) {
  const figures = failures
    ? `${count(failures)} of ${count(messages)} failed`
    : `${count(messages)} × ${duration(replyMillis / (messages || 1))}`;
  const name = address.slice(address.indexOf('.') + 1);
  return element('div', failures ? 'failing' : '', element('span', '', name), element('span', '', figures));
}

/**
 * @param {Service[]} services
 * @param {Service[]} earlier
 */
export function drawServices(services, earlier) {
  const cards = services.map(({ name, addresses, messages }) => {
    const pending = sum(addresses.map((row) => row.pending));
    const before = earlier.find((service) => service.name === name)?.messages ?? messages;
    return element(
      'li',
      pending || messages > before ? 'busy' : '',
      element('strong', '', name),
      element('p', 'note', `${count(messages)} messages, ${count(pending)} pending`),
      ...addresses.map(addressRow),
    );
  });
  byId('services').replaceChildren(...cards);
}
