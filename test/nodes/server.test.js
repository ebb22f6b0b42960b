const assert = require('node:assert/strict');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { fakeClock, sleep, until, withEnv } = require('../support/lifecycle');
const { absentPeer, answers, startPeer } = require('../support/peer');

const users = (more) => [gevi('action-in', 'in', more, 'all'), gevi('action-out', 'out', more)];

describe('gevi-server', () => {
  it('opens one link for all its users, and none without a user', async () => {
    const [used, unused] = [await startPeer(), await startPeer()];
    const flow = await startFlow([serverAt(used), serverAt(unused, { id: 'spare' }), ...users()]);
    await flow.input('out', { payload: 'A()' });
    assert.deepEqual([used.connections, unused.connections], [1, 0]);
    assert.deepEqual(Object.keys(flow.node('server').users), ['in']);
  });

  it('delivers actions again after the server restarts', async () => {
    const peer = await startPeer();
    const flow = await startFlow([serverAt(peer), ...users()]);
    await flow.shows('in', 'connected');
    await peer.stop();
    await flow.shows('in', 'disconnected');
    await peer.start();
    await peer.connected();
    peer.push('Back(1)');
    assert.equal((await flow.received('all'))[0].topic, 'Back');
  });

  it('picks up a server that is absent at start, and warns once', async () => {
    const peer = await absentPeer();
    const flow = await startFlow([serverAt(peer), ...users()]);
    await sleep(700);
    await peer.start();
    await flow.shows('out', 'connected');
    assert.equal(flow.warnings('server').length, 1);
    assert.match(flow.warnings('server')[0], /refused the connection/);
  });

  it('leaves nothing behind over many deploys, and keeps the link through partial ones', async () => {
    const peer = await startPeer();
    const flow = await startFlow([serverAt(peer), ...users()]);
    for (let deploy = 0; deploy < 15; deploy++) await flow.deploy([serverAt(peer), ...users()]);
    await flow.shows('in', 'connected');
    await until(() => peer.sockets.size === 1);
    const { link } = flow.node('server').getServer().site;
    for (let deploy = 0; deploy < 15; deploy++)
      await flow.deploy([serverAt(peer), ...users({ name: `v${deploy}` })], 'nodes');
    peer.push('One()', 'Two()');
    assert.deepEqual(
      (await flow.received('all', 2)).map(({ topic }) => topic),
      ['One', 'Two'],
    );
    assert.deepEqual([link.state, link.counters.connects, peer.sockets.size], ['connected', 1, 1]);
  });

  it('frees the connection some time after its last user is removed', async () => {
    const peer = await startPeer();
    const flow = await startFlow([serverAt(peer), ...users()]);
    await flow.shows('in', 'connected');
    const clock = fakeClock();
    await flow.node('in').close(true);
    await flow.node('out').close(true);
    clock.tick(5000);
    await until(() => peer.sockets.size === 0);
  });

  it('stops showing connected when the cable is pulled', async () => {
    const peer = await startPeer();
    const flow = await startFlow([serverAt(peer, { heartbeat: '0.05', replyDeadline: '300' }), ...users()]);
    await peer.received(2);
    peer.answer = answers.never;
    await until(() => flow.statuses('in').some(({ text, fill }) => text === 'disconnected' && fill === 'red'));
  });

  it('shows a skipped line in the log, once for many', async () => {
    const peer = await startPeer({
      onConnect: (socket) => socket.write(`${'some \x1b[31m garbage\n'.repeat(100)}Good()\n`),
    });
    const flow = await startFlow([serverAt(peer), ...users()]);
    await flow.received('all');
    assert.deepEqual(flow.warnings('server'), [
      'Skipped a line that is neither reply nor action: some  [31m garbage (1 so far)',
    ]);
  });

  it('takes host and port from environment variables', async () => {
    const peer = await startPeer();
    withEnv('GEVI_TEST_HOST', '127.0.0.1');
    withEnv('GEVI_TEST_PORT', String(peer.port));
    const flow = await startFlow([
      serverAt(peer, { host: '${GEVI_TEST_HOST}', port: '${GEVI_TEST_PORT}' }),
      ...users(),
    ]);
    assert.equal((await flow.input('out', { payload: 'A()' })).gevi.confirmed, true);
  });

  it('refuses a login in the host without repeating it', async () => {
    const flow = await startFlow([serverAt({ port: 1 }, { host: 'admin:p@ss:word@127.0.0.1' }), ...users()]);
    const error = await flow.input('out', { payload: 'A()' }).catch((thrown) => thrown);
    assert.match(error.message, /host: expected a host name or IP address alone/);
    assert.doesNotMatch(error.message, /p@ss/);
    assert.equal(flow.status('in').text, 'bad settings');
  });

  it('is named as the cause where a node has none', async () => {
    const flow = await startFlow(users({ server: '' }));
    await assert.rejects(flow.input('out', { payload: 'A()' }), {
      code: 'BAD_SETTINGS',
      message: /No server is chosen/,
    });
  });
});
