const { join } = require('node:path');
const sinon = require('sinon');
const { GeviError } = require('../..');
const { Control } = require('#src/control/control');
const { recordSchema } = require('#src/control/state/record');
const { BaseLink } = require('#src/links/base-link');
const links = require('#src/links/create-link');
const { Site } = require('#src/site/site');
const { afterTest } = require('./lifecycle');
const { command } = require('./links');

const INVENTORY_PATH = join(__dirname, '../fixtures/inventory.csv');

let fakeLinks = 0;

/** A link without sockets or timers of its own, for logic that runs on a fake clock. */
class FakeLink extends BaseLink {
  capabilities = { anyAction: true };
  address = `fake:${++fakeLinks}`;
  lines = [];
  /** Returns an error code to fail a line with, after it has gone out. */
  failWith = () => undefined;
  confirms = true;

  open = () => this.setState('connected');
  drop = () => this.setState('disconnected', 'cut');
  close = async () => this.setState('closed');
  push = (text) => this.hear(command(text));
  /** The lines since the last call. */
  take = () => this.lines.splice(0);

  deliver({ command: { text }, succeed, fail }) {
    if (this.state !== 'connected') throw new GeviError('LINK_DOWN', `${text} was not sent.`);
    this.lines.push(text);
    const code = this.failWith(text);
    queueMicrotask(() => (code ? fail(new GeviError(code, `${text} failed.`)) : succeed({ confirmed: this.confirms })));
  }
}

function fakeSite(config, record) {
  const link = new FakeLink();
  const stub = sinon.stub(links, 'createLink').returns(link);
  const site = new Site({ inventoryFile: INVENTORY_PATH, ...config });
  stub.restore();
  const faults = [];
  site.traffic.on('fault', ({ code }) => faults.push(code));
  const control = new Control(site);
  if (record) control.restore(recordSchema.parse(JSON.parse(JSON.stringify(record))));
  afterTest(() => control.close());
  site.open();
  return { site, control, link, faults };
}

module.exports = { fakeSite, INVENTORY_PATH };
