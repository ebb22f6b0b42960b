const { once } = require('node:events');
const { connect, createServer } = require('node:net');
const { afterTest } = require('./lifecycle');
const { freePort } = require('./ports');

/** A loopback TCP proxy that can cut its connections, refuse new ones, or hold their bytes back. */
async function startProxy(targetPort) {
  const sockets = new Set();
  let isMute = false;
  const server = createServer({ noDelay: true }, (client) => {
    const target = connect({ host: '127.0.0.1', port: targetPort, noDelay: true });
    for (const [from, to] of [
      [client, target],
      [target, client],
    ]) {
      sockets.add(from);
      from.on('data', (chunk) => to.write(chunk)).on('error', () => {});
      from.on('close', () => (sockets.delete(from), to.end()));
      if (isMute) from.pause();
    }
  });
  const listen = (port) => once(server.listen(port, '127.0.0.1'), 'listening');
  const port = await freePort();
  await listen(port);
  const drop = () => sockets.forEach((socket) => socket.destroy());
  const cut = async () => (drop(), server.listening && (await once(server.close(), 'close')));
  const mute = (value) => ((isMute = value), sockets.forEach((socket) => (value ? socket.pause() : socket.resume())));
  afterTest(cut);
  return { port, drop, cut, mute, restore: () => listen(port), aim: (other) => (targetPort = other) };
}

/** Puts proxies before both ports of a bridge, and returns the server settings that go through them. */
async function proxied({ port, eventsPort, config }) {
  const [requests, events] = [await startProxy(port), await startProxy(eventsPort)];
  const both = (method) => (value) => Promise.all([requests, events].map((proxy) => proxy[method](value)));
  const through = { ...config, port: requests.port, eventsUrl: `ws://127.0.0.1:${events.port}/ws/events` };
  return { config: through, requests, events, drop: both('drop'), cut: both('cut'), restore: both('restore') };
}

module.exports = { startProxy, proxied };
