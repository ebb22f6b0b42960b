const { once } = require('node:events');
const { createRequire } = require('node:module');
const { connect, createServer } = require('node:net');
const { afterTest } = require('./lifecycle');

// The codec that MQTT.js uses.
const { generate, parser } = createRequire(require.resolve('mqtt'))('mqtt-packet');

const MOST_FILTERS = 8;

/**
 * A loopback proxy before a Mosquitto that plays a hosted broker. Its `rules` may be changed while it runs:
 * - `onPublish(packet)` returns nothing to pass the message on, a reason code to refuse it with, `'hang up'`,
 *   `'ignore'`, or `{ disconnect: reasonCode }`.
 * - `hidesRetained` gives no retained message to a wildcard.
 * - `mostRetained` gives no more retained messages than that to one subscription request.
 * - `only311` refuses MQTT 5, and `isAway` every connection.
 * Like AWS IoT, it hangs up on a subscription with more than eight filters.
 */
async function startHostedBroker(broker, rules = {}, targetPort = broker.port) {
  const sockets = new Set();
  const hosted = { rules, connects: [], published: [] };
  const server = createServer({ noDelay: true }, (client) => {
    const target = connect({ host: '127.0.0.1', port: targetPort, noDelay: true });
    const options = {};
    const asked = [];
    // A broker replays for the request that it has just granted, not for earlier ones.
    let exact = new Set();
    const send = (socket, packet) => socket.write(generate(packet, options));
    let down;
    let replayed = 0;

    function onPublish(packet) {
      hosted.published.push(packet);
      const verdict = rules.onPublish?.(packet);
      if (!verdict) send(target, packet);
      else if (typeof verdict === 'number') {
        // By hand, since the library writes only the codes that MQTT 5 allows here.
        client.write(Buffer.from([0x40, 3, packet.messageId >> 8, packet.messageId & 0xff, verdict]));
      } else if (verdict === 'hang up') client.end();
      else if (verdict.disconnect) client.end(generate({ cmd: 'disconnect', reasonCode: verdict.disconnect }, options));
    }

    const up = parser().on('packet', (packet) => {
      if (rules.isAway) client.end();
      if (client.writableEnded) return;
      if (packet.cmd === 'connect') {
        if (rules.only311 && packet.protocolVersion === 5) return void client.end(Buffer.from([0x20, 2, 0, 1]));
        hosted.connects.push(packet);
        options.protocolVersion = packet.protocolVersion;
        down = parser({ ...options }).on('packet', (answer) => {
          if (answer.cmd === 'suback') [replayed, exact] = [0, asked.shift()];
          const isReplay = answer.cmd === 'publish' && answer.retain && !exact.has(answer.topic);
          const isHidden = isReplay && (rules.hidesRetained || ++replayed > rules.mostRetained);
          if (!isHidden && !client.writableEnded) send(client, answer);
        });
      }
      if (packet.subscriptions?.length > MOST_FILTERS) return void client.end();
      if (packet.subscriptions) asked.push(new Set(packet.subscriptions.map(({ topic }) => topic)));
      if (packet.cmd === 'publish') onPublish(packet);
      else send(target, packet);
    });
    client.on('data', (chunk) => up.parse(chunk));
    target.on('data', (chunk) => down.parse(chunk));
    for (const [from, to] of [
      [client, target],
      [target, client],
    ]) {
      sockets.add(from);
      from.on('error', () => {}).on('close', () => (sockets.delete(from), to.end()));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const drop = () => sockets.forEach((socket) => socket.destroy());
  afterTest(() => (drop(), once(server.close(), 'close')));
  return Object.assign(hosted, { url: `127.0.0.1:${server.address().port}`, drop });
}

module.exports = { startHostedBroker };
