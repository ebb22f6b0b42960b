const assert = require('node:assert/strict');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { Catalog } = require('#src/actions/catalog');
const { examine } = require('#src/doctor/doctor');
const { readTelnetSettings } = require('#src/links/settings');
const { TelnetLink } = require('#src/links/telnet/telnet-link');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { afterTest, becomes, until } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');

async function startHttp() {
  const peer = { connections: 0 };
  const server = createServer().on('connection', () => peer.connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => (server.closeAllConnections(), server.close()));
  return Object.assign(peer, { port: server.address().port });
}

function openLink(settings) {
  const link = new TelnetLink(readTelnetSettings(settings), Catalog.builtIn);
  afterTest(() => link.close());
  link.open();
  return link;
}

describe('a port of another service', () => {
  it('is not green while it is silent, as a server is once it has spoken', async () => {
    const [http, peer] = [await startHttp(), await startPeer()];
    const flow = await startFlow([
      serverAt(http, { id: 'http' }),
      serverAt(peer, { standbyHost: '127.0.0.1', standbyPort: (await startPeer()).port }),
      serverAt(peer, { id: 'single' }),
      gevi('action-in', 'alone', { server: 'single', action: 'Other' }),
      gevi('action-in', 'wrong', { server: 'http' }),
      gevi('action-in', 'right', { action: 'Other' }),
    ]);
    const look = (id) => `${flow.status(id)?.fill} ${flow.status(id)?.text}`;
    await becomes(() => ['wrong', 'right', 'alone'].map(look), Array(3).fill('yellow connected'));
    await until(() => peer.connections === 2);
    peer.push('CrossSwitch(1,2,0)');
    await becomes(
      () => ['wrong', 'right', 'alone'].map(look),
      ['yellow connected', 'green connected', 'green connected'],
    );
  });

  it('fails the command that it answers, and keeps the link down from then on', async () => {
    const http = await startHttp();
    const link = openLink({ port: http.port });
    await assert.rejects(link.send({ name: 'Go', params: {}, text: 'Go()' }), /answers in HTTP/);
    await until(() => http.connections >= 3);
    assert.deepEqual([link.state, link.counters.connects], ['disconnected', 1]);
  });

  it('is given up by the link only until a server has the port, even one that never replies', async () => {
    let greeting = 'SSH-2.0-Test\r\n';
    const { port } = await startPeer({ onConnect: (socket) => socket.write(greeting), onLine: () => undefined });
    const link = openLink({ port, replyDeadline: 100 });
    await until(() => /answers in SSH/.test(link.problem));
    greeting = '';
    await becomes(() => link.state, 'connected');
  });

  it('is named by the doctor', async () => {
    const settings = readTelnetSettings(await startHttp());
    const { findings } = await examine(settings, { catalog: Catalog.builtIn, listenMs: 0, send: true });
    assert.match(String(findings[0].text), /answers in HTTP, so it is not GETAS or TACI/);
  });
});
