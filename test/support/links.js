const { Catalog } = require('#src/actions/catalog');
const { toCommand } = require('#src/actions/command');
const { createLink } = require('#src/links/create-link');
const { Site } = require('#src/site/site');
const { afterTest, until } = require('./lifecycle');

function dialect(product = 'gevisoft', argumentForm = 'auto') {
  return { product, argumentForm, catalog: Catalog.builtIn };
}

const command = (text, product) => toCommand(text, dialect(product));
const custom = (number, text = 'x') => command(`CustomAction(${number},"${text}")`);

/** Records what a link emits in `heard` and `skipped`, and closes it after the test. */
function watch(link) {
  const record = Object.assign(link, { heard: [], skipped: [] });
  link.on('action', (action) => record.heard.push(action.text)).on('skipped', (what) => record.skipped.push(what));
  afterTest(() => link.close());
  return record;
}

function openLink(config) {
  const link = watch(createLink({ host: '127.0.0.1', ...config }, Catalog.builtIn));
  link.open();
  return link;
}

const isConnected = (link) => until(() => link.state === 'connected');

async function linkTo(peer, config) {
  const link = openLink({ port: peer.port, ...config });
  await isConnected(link);
  await peer.connected();
  return link;
}

function newSite(config, secrets) {
  const site = new Site({ host: '127.0.0.1', ...config }, '.', secrets);
  watch(site.link);
  afterTest(() => site.close());
  return site;
}

async function openSite(config, secrets) {
  const site = newSite(config, secrets);
  site.open();
  await isConnected(site.link);
  return site;
}

/** `confirmed` or the error code of each send. */
async function outcomes(sends) {
  const settled = await Promise.allSettled(sends);
  return settled.map((result) => (result.status === 'fulfilled' ? result.value.confirmed : result.reason.code));
}

module.exports = { dialect, command, custom, watch, openLink, linkTo, isConnected, newSite, openSite, outcomes };
