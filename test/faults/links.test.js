const assert = require('node:assert/strict');
const { TLS, startGatewayFor } = require('../support/gateway');
const { afterTest } = require('../support/lifecycle');
const { startPeer } = require('../support/peer');
const { proxied, startProxy } = require('../support/proxy');
const { startSdkBridge } = require('../support/sdk-bridge');
const { behindGateway, listeners, node, server } = require('./support/nodes');
const { times } = require('./support/noise');
const { startBridge, startSimulate } = require('./support/programs');
const { startRuntime, tally } = require('./support/runtime');
const { IS_SOAK, TIMEOUT_MS, scale } = require('./support/scale');

const LINK_FAILURES = ['LINK_DOWN', 'LINK_LOST', 'NO_REPLY'];
const MOST_UNENDED = 1000;

const otherCodes = (endings, expected) => Object.keys(tally(endings)).filter((code) => !expected.includes(code));

const senders = (id) => [
  node('action-out', `${id}-out`, { server: id }),
  node('crossswitch', `${id}-switch`, { server: id }),
  node('ptz', `${id}-ptz`, { server: id }),
];

/** Keeps each server's senders busy. `commands[n]` is how `CustomAction(n,"load")` fared. */
function startLoad(runtime, ids) {
  const commands = [];
  let beat = 0;
  const timer = setInterval(() => {
    beat++;
    for (const id of runtime.unended < MOST_UNENDED ? ids : []) {
      const numbers = times(8, () => commands.push({ id }) - 1);
      const msgs = numbers.map((number) => ({ payload: `CustomAction(${number},"load")`, number }));
      runtime.post(`${id}-out`, msgs, (ending, { number }) => Object.assign(commands[number], ending));
      runtime.post(`${id}-switch`, [{ payload: { camera: 1 + (beat % 30), monitor: 1 } }]);
      runtime.post(`${id}-ptz`, [{ payload: { camera: 1, command: beat % 2 ? 'pan_left' : 'stop' } }]);
    }
  }, 20);
  const stop = () => clearInterval(timer);
  afterTest(stop);
  /** Resolves when, on each server, a command from now on has ended so. */
  const reaches = (hasEndedSo) => {
    const from = commands.length;
    return runtime.until(() =>
      ids.every((id) => commands.slice(from).some((sent) => sent.id === id && hasEndedSo(sent))),
    );
  };
  return { commands, stop, reaches };
}

/** Kills and restarts a program under load. `logs` gives all that the video server has logged in its lives. */
async function assertSurvivesRestarts({ runtime, ids, restarts, kill, restart, logs }) {
  const load = startLoad(runtime, ids);
  const isConfirmed = ({ confirmed }) => confirmed;
  await load.reaches(isConfirmed);
  for (let round = 0; round < restarts; round++) {
    await kill();
    // Some outages outlast the deadline, and the others are as short as can be.
    if (round % 10 === 0) await load.reaches(({ code }) => code === 'LINK_DOWN');
    await restart();
    await load.reaches(isConfirmed);
  }
  load.stop();
  await runtime.assertSound();
  // A switch that has waited out an outage can be replaced by a newer one.
  assert.deepEqual(otherCodes(runtime.endings.flat(), ['ok', 'CANCELLED', ...LINK_FAILURES]), []);

  const carriedOut = [...logs().matchAll(/^CustomAction ?\((\d+),"load"\)$/gm)].map((match) => Number(match[1]));
  assert.ok(carriedOut.length > restarts);
  assert.equal(new Set(carriedOut).size, carriedOut.length, 'a command was carried out twice');
  assert.deepEqual(
    carriedOut.filter((number) => ['LINK_DOWN', 'CANCELLED'].includes(load.commands[number].code)),
    [],
    'a command that failed as not sent was carried out',
  );
  for (const id of ids) {
    const own = carriedOut.filter((number) => load.commands[number].id === id);
    assert.ok(
      own.every((number, at) => at === 0 || number > own[at - 1]),
      `${id} changed the order`,
    );
  }
  if (IS_SOAK) console.log(`${restarts} restarts, ${runtime.endings.length} msgs:`, tally(runtime.endings.flat()));
}

describe('a link under faults', function () {
  this.timeout(TIMEOUT_MS);
  const replyDeadline = 500;
  const restarts = scale(3, 100);

  it(`survives ${restarts} kills of the video server under load, directly and through a gateway with and without TLS`, async () => {
    const lives = [await startSimulate()];
    const [{ port }] = lives;
    const gateway = await startBridge(`127.0.0.1:${port}`);
    const secure = await startBridge(`127.0.0.1:${port}`, { isSecure: true });
    const ids = ['direct', 'gateway', 'secure'];
    const runtime = await startRuntime([
      server('direct', { port, replyDeadline }),
      server('gateway', { transport: 'bridge', port: gateway.port, replyDeadline }),
      ...behindGateway('secure', { port: secure.port, replyDeadline }, true),
      ...ids.flatMap((id) => [...senders(id), ...listeners(id)]),
    ]);
    await assertSurvivesRestarts({
      runtime,
      ids,
      restarts,
      kill: () => lives.at(-1).run.stop('SIGKILL'),
      restart: async () => lives.push(await startSimulate(port)),
      logs: () => lives.map(({ run }) => run.stderr).join('\n'),
    });
  });

  for (const isSecure of [false, true])
    it(`survives kills of the gateway under load${isSecure ? ' with TLS' : ''}, and reports the gap`, async () => {
      const simulate = await startSimulate();
      const upstream = `127.0.0.1:${simulate.port}`;
      let gateway = await startBridge(upstream, { isSecure });
      const runtime = await startRuntime([
        ...behindGateway('gateway', { port: gateway.port, replyDeadline }, isSecure),
        ...senders('gateway'),
        ...listeners('gateway'),
      ]);
      await assertSurvivesRestarts({
        runtime,
        ids: ['gateway'],
        restarts: scale(1, 20),
        kill: () => gateway.run.stop('SIGKILL'),
        restart: async () => (gateway = await startBridge(upstream, gateway)),
        logs: () => simulate.run.stderr,
      });
      await runtime.until(() => /gateway was restarted/.test(runtime.log + JSON.stringify(runtime.reports)));
    });

  it('fails each msg while a proxy is mute without closing, and then recovers, on every transport', async () => {
    const telnet = await startProxy((await startPeer()).port);
    const bridge = await proxied(await startGatewayFor());
    const sdk = await proxied(await startSdkBridge('full'));
    const secure = await proxied(await startGatewayFor(undefined, { tls: TLS }));
    const configs = { direct: { port: telnet.port }, gateway: bridge.config, sdk: sdk.config };
    const ids = [...Object.keys(configs), 'secure'];
    const eventsUrl = secure.config.eventsUrl.replace('ws:', 'wss:');
    const runtime = await startRuntime([
      ...Object.entries(configs).map(([id, config]) => server(id, { ...config, replyDeadline })),
      ...behindGateway('secure', { ...secure.config, eventsUrl, replyDeadline }, true),
      ...ids.flatMap(senders),
    ]);
    const payload = { camera: 7, monitor: 2 };
    const mute = (isMute) =>
      [telnet, ...[bridge, secure, sdk].flatMap(({ requests, events }) => [requests, events])].forEach((proxy) =>
        proxy.mute(isMute),
      );
    const allWork = () => Promise.all(ids.map((id) => runtime.confirms(`${id}-switch`, payload)));
    await allWork();
    for (let round = 0; round < scale(1, 10); round++) {
      mute(true);
      const msgs = times(20, () => ({ payload }));
      const endings = await Promise.all(ids.map((id) => runtime.sendAll(`${id}-switch`, msgs)));
      assert.deepEqual(otherCodes(endings.flat(), LINK_FAILURES), []);
      mute(false);
      await allWork();
    }
    await runtime.assertSound();
  });

  it('does not pile up commands for a peer that never reads', async () => {
    const peer = await startPeer({ onConnect: (socket) => socket.pause() });
    const runtime = await startRuntime([server('deaf', { port: peer.port, replyDeadline }), ...senders('deaf')]);
    await peer.connected();
    // Each round is more than the operating system buffers, and the long run is more than the heap holds.
    const msgs = times(300, () => ({ payload: `CustomAction(1,"${'x'.repeat(60_000)}")` }));
    for (let round = 0; round < scale(1, 30); round++) {
      const endings = await runtime.sendAll('deaf-out', msgs);
      assert.deepEqual(otherCodes(endings, ['ok', ...LINK_FAILURES]), []);
      assert.ok(endings.some(({ code }) => code));
      assert.ok(endings.every(({ confirmed }) => !confirmed));
    }
    peer.onConnect = undefined;
    peer.drop();
    await runtime.confirms('deaf-out', 'CustomAction(2,"read")');
    await runtime.assertSound();
  });
});
