const assert = require('node:assert/strict');
const { Catalog } = require('../..');
const { createLink } = require('#src/links/create-link');
const { startGatewayFor } = require('../support/gateway');
const { until } = require('../support/lifecycle');
const { command, custom, isConnected, linkTo, openLink, openSite, outcomes, watch } = require('../support/links');
const { commandsOf, refuse } = require('../support/pair');
const { answers, startPeer } = require('../support/peer');
const { startSdkBridge } = require('../support/sdk-bridge');

const replyDeadline = 300;
const isDown = (link) => until(() => link.state === 'disconnected');

/** Waits until the link has tried twice more, and gives the states that it has shown meanwhile. */
async function statesWhileRetrying(link, countTries) {
  const states = new Set([link.state]);
  link.on('state', (state) => states.add(state));
  const before = countTries();
  await until(() => countTries() >= before + 2);
  return [...states];
}

async function hungAfterACommand(config) {
  const peer = await startPeer();
  const link = await linkTo(peer, { replyDeadline, ...config });
  link.hasReplied = true;
  peer.answer = answers.never;
  assert.deepEqual(await outcomes([link.send(custom(1))]), ['NO_REPLY']);
  return { peer, link };
}

describe('a server that accepts connections and answers nothing', () => {
  for (const [kind, answer] of [
    ['replied', answers.accept],
    ['only pushed', answers.pushOnly],
  ]) {
    it(`is down until it answers, if it ${kind} before, whatever it greets with`, async () => {
      const peer = await startPeer({ answer, onConnect: (socket) => socket.write('Welcome\r\n') });
      const link = await linkTo(peer, { heartbeat: 0.03, replyDeadline });
      await peer.received(3);
      peer.answer = answers.never;
      await isDown(link);
      assert.deepEqual(await statesWhileRetrying(link, () => peer.connections), ['disconnected']);
      await until(() => /accepts connections but does not answer/.test(link.problem));
      peer.answer = answer;
      await isConnected(link);
      assert.deepEqual(link.heard, []);
    });
  }

  it('is never up after a start, if it is known to reply and the heartbeat is on', async () => {
    const peer = await startPeer({ answer: answers.never });
    const link = watch(createLink({ port: peer.port, heartbeat: 60, replyDeadline }, Catalog.builtIn));
    link.hasReplied = true;
    link.open();
    await isDown(link);
    assert.equal(link.counters.connects, 0);
  });

  it('gets no command meanwhile, and only beat 0 with the heartbeat off', async () => {
    const { peer, link } = await hungAfterACommand();
    await until(() => peer.connections > 1);
    assert.deepEqual(await outcomes([link.send(custom(2))]), ['LINK_DOWN']);
    peer.answer = refuse;
    await isConnected(link);
    assert.deepEqual([...new Set(peer.lines)], [custom(1).text, 'CustomAction(0,"alive!")']);
  });

  it('stays down while it only reports actions, which still count', async () => {
    const { peer, link } = await hungAfterACommand();
    peer.answer = () => 'InputContact(1,true)\r\n';
    await until(() => link.heard.length > 0);
    assert.equal(link.state, 'disconnected');
  });

  it('gets commands again if it carries them out but has had its replies switched off', async () => {
    const { peer, link } = await hungAfterACommand();
    peer.answer = answers.pushOnly;
    await isConnected(link);
    await outcomes([link.send(custom(2))]);
    assert.deepEqual(commandsOf(peer), [custom(1).text, custom(2).text]);
  });

  it('is up if it has never answered, since some never do', async () => {
    const peer = await startPeer({ answer: answers.never });
    const link = await linkTo(peer, { heartbeat: 0.03, replyDeadline: 50 });
    await peer.received(6);
    assert.deepEqual([link.state, peer.connections], ['connected', 1]);
  });

  it("is down for a gateway's clients", async () => {
    const peer = await startPeer();
    const gateway = await startGatewayFor(undefined, { site: { port: peer.port, heartbeat: 0.03, replyDeadline } });
    const link = openLink(gateway.config);
    await Promise.all([isConnected(link), until(() => gateway.site.link.hasReplied)]);
    peer.answer = answers.never;
    await isDown(link);
    assert.deepEqual(await statesWhileRetrying(link, () => peer.connections), ['disconnected']);
    peer.answer = answers.accept;
    await isConnected(link);
  });

  for (const heartbeat of [0, 0.05]) {
    it(`is down behind the SDK bridge, found by ${heartbeat ? 'the heartbeat' : 'a command'}`, async () => {
      const bridge = await startSdkBridge('full');
      const { link } = await openSite({ ...bridge.config, replyDeadline, heartbeat });
      let calls = 0;
      bridge.intercept = () => (calls++, null);
      if (!heartbeat) await assert.rejects(link.send(command('CrossSwitch(1,1,0)')), { code: 'NO_REPLY' });
      await isDown(link);
      assert.deepEqual([await statesWhileRetrying(link, () => calls), link.isReady], [['disconnected'], false]);
      bridge.intercept = () => undefined;
      await isConnected(link);
    });
  }
});
