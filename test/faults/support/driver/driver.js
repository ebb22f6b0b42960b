// The test's hand inside Node-RED: it takes orders from stdin, and prints the msgs that it is sent.
const { createInterface } = require('node:readline');
const { deserialize } = require('node:v8');
const { breakDisk } = require('../failing-disk');

const tell = (report) => console.log(`@@${JSON.stringify(report)}`);

function stepClock(ms) {
  const { now } = Date;
  Date.now = () => now() + ms;
}

module.exports = (RED) => {
  createInterface({ input: process.stdin }).on('line', (line) => {
    const { id, msgs = [], disk, ping, clockStep, save } = deserialize(Buffer.from(line, 'base64'));
    for (const msg of msgs) RED.nodes.getNode(id).receive(msg);
    if (disk) breakDisk(disk);
    if (clockStep) stepClock(clockStep);
    if (save)
      RED.nodes
        .getNode(save)
        .getServer()
        .saved()
        .then(() => tell({ kind: 'pong' }));
    if (ping) setImmediate(tell, { kind: 'pong' });
  });

  RED.nodes.registerType('driver', function (config) {
    RED.nodes.createNode(this, config);
    this.on('input', ({ ticket, error, gevi, payload, tellPayload }) => {
      const failure = config.id === 'caught' && { code: error.code ?? 'NO_CODE', message: error.message };
      const details = { confirmed: gevi?.confirmed, text: config.id === 'heard' ? gevi?.text : undefined };
      tell({ kind: config.id, ticket, ...failure, ...details, payload: tellPayload && !failure ? payload : undefined });
    });
  });
};
