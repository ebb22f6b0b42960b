// Loaded into the measured Node-RED: nodes that make and count msgs, and routes that tell the CPU time and the memory.
module.exports = (RED) => {
  let count = 0;
  let waiting;
  RED.nodes.registerType('bench-sink', function (config) {
    RED.nodes.createNode(this, config);
    this.on('input', () => {
      if (++count === waiting?.count) waiting.answer();
    });
  });
  let tally;
  RED.nodes.registerType('bench-tally', function (config) {
    RED.nodes.createNode(this, config);
    const numberIn = ({ gevi, payload }) => Number(/\d+/.exec(gevi?.text ?? payload));
    if (!tally) {
      tally = { sent: [], arrived: [] };
      RED.hooks.add('onSend', (events) => void tally.sent.push(...events.map(({ msg }) => numberIn(msg))));
    }
    this.on('input', (msg) => tally.arrived.push(numberIn(msg)));
  });
  RED.httpAdmin.post('/bench/tally', (_, response) => response.json(tally));
  let source;
  RED.nodes.registerType('bench-source', function (config) {
    RED.nodes.createNode(this, config);
    source = this;
  });
  RED.httpAdmin.post('/bench/switches', (request, response) => {
    response.end();
    for (let at = 0; at < request.body.count; at++)
      source.send({ payload: { camera: (at % 64) + 1, monitor: (at % 16) + 1 } });
  });
  RED.httpAdmin.post('/bench/count', (request, response) => {
    count = 0;
    waiting = { count: request.body.count, answer: () => response.end() };
    response.flushHeaders();
  });
  RED.httpAdmin.post('/bench/cpu', (_, response) => {
    const { user, system } = process.cpuUsage();
    response.json((user + system) / 1000);
  });
  RED.httpAdmin.post('/bench/heap', (request, response) => {
    if (request.body.collect) globalThis.gc();
    response.json(process.memoryUsage().heapUsed);
  });
};
