const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
const { watchStandby } = require('#src/links/pair/watch-standby');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { startGatewayFor } = require('../support/gateway');
const { becomes, fakeClock, tempFolder, until } = require('../support/lifecycle');
const { refuse } = require('../support/pair');
const { answers } = require('../support/peer');
const { QUIET, siren, SOUNDING } = require('../support/siren');
const { startSitePeer } = require('../support/site-peer');

async function start({ viaGateway = false, ...more } = {}, primary, standby) {
  primary ??= await startSitePeer();
  standby ??= await startSitePeer();
  const pair = { port: primary.port, standbyHost: '127.0.0.1', standbyPort: standby.port, failbackAfter: 0, ...more };
  const server = viaGateway ? (await startGatewayFor(undefined, { site: pair })).config : pair;
  const flow = await startFlow([
    serverAt(primary, { replyDeadline: 5000, ...server }),
    gevi('state', 'state', { kind: 'link' }, 'link'),
    siren(),
    gevi('action-out', 'out'),
  ]);
  const shown = () => flow.out.link.map(({ payload, gevi: { active, redundant } }) => [payload, active, redundant]);
  const reaches = (...wanted) => becomes(() => shown().at(-1), wanted);
  await reaches(true, 'primary', true);
  flow.out.link.length = 0;
  const errors = () =>
    flow
      .errors('server')
      .map(({ code, message }) => `${code}: ${message}`)
      .join('\n');
  return { flow, primary, standby, shown, reaches, errors };
}

for (const viaGateway of [false, true])
  describe(`a standby ${viaGateway ? 'behind a gateway' : 'of the server node'}`, () => {
    it('is reported when it dies, while the primary still works', async () => {
      const { flow, standby, shown, reaches, errors } = await start({ viaGateway });
      await standby.stop();
      await flow.shows('state', 'standby down');
      assert.match(errors(), new RegExp(`^LINK_DOWN: The standby 127.0.0.1:${standby.port} is down[^\n]*$`));
      assert.equal(flow.status('server').fill, 'yellow');
      await standby.start();
      await reaches(true, 'primary', true);
      await flow.shows('state', 'connected');
      assert.deepEqual(shown(), [
        [true, 'primary', false],
        [true, 'primary', true],
      ]);
    });

    it('shows as active after a failover, and the link never as down', async () => {
      const { flow, primary, shown, reaches, errors } = await start({ viaGateway });
      await primary.stop();
      await reaches(true, 'standby', false);
      await flow.shows('server', 'on standby');
      assert.match(errors(), /EVENTS_MISSED: .*has taken over[^]*LINK_DOWN: The primary .* is down/);
      await primary.start();
      await reaches(true, 'primary', true);
      assert.ok(shown().every(([isUp]) => isUp));
    });

    it("gets the siren's off when the primary dies in an alarm, although it refuses at first", async () => {
      const { flow, primary, standby, reaches } = await start({ viaGateway });
      await flow.input('siren', { payload: true });
      await becomes(primary.state, SOUNDING);
      const carryOut = standby.answer;
      standby.answer = refuse;
      await primary.stop();
      await reaches(true, 'standby', false);
      await flow.input('siren', { payload: false }).catch(() => undefined);
      await until(() => standby.lines.includes('OpenContact(5)'));
      const accepted = [];
      standby.answer = (line) => (accepted.push(line), carryOut(line));
      await until(() => accepted.includes('OpenContact(5)'));
      await becomes(() => standby.state().closed, []);
    });

    it('gets the standing state when it answers its first heartbeat, some time after the failover', async () => {
      const [primary, standby] = [await startSitePeer(), await startSitePeer()];
      const carryOut = standby.answer;
      standby.answer = answers.never;
      const { flow, reaches } = await start({ viaGateway, heartbeat: 0.1, replyDeadline: 1000 }, primary, standby);
      await flow.input('siren', { payload: true });
      await primary.stop();
      await reaches(true, 'standby', false);
      await until(() => /standby is in charge, but confirms no command/.test(flow.warnings('server').join()));
      standby.answer = carryOut;
      await becomes(standby.state, SOUNDING);
    });

    it('gets what it has missed when it is back, or stops refusing, and commands go to both', async () => {
      const { flow, primary, standby, reaches } = await start({ viaGateway, sendTo: 'both' });
      const whileAway = async (payload, meanwhile) => {
        await standby.stop();
        await reaches(true, 'primary', false);
        await flow.input('siren', { payload });
        await becomes(primary.state, meanwhile);
        await standby.start();
      };
      await whileAway(true, SOUNDING);
      await becomes(standby.state, SOUNDING);
      const carryOut = standby.answer;
      const refused = [];
      standby.answer = (line) => (refused.push(line), refuse(line));
      await whileAway(false, QUIET);
      await until(() => refused.includes('OpenContact(5)'));
      standby.answer = carryOut;
      await flow.input('out', { payload: 'Page(1)' });
      await becomes(standby.state, QUIET);
    });
  });

describe("a change of the pair's servers during an alarm", () => {
  const pairOf = (primary, standby) =>
    serverAt(primary, { replyDeadline: 5000, failbackAfter: 0, standbyHost: '127.0.0.1', standbyPort: standby.port });

  /** Both sound: the standby has taken over. */
  async function afterFailover() {
    const [primary, standby] = [await startSitePeer(), await startSitePeer()];
    const flow = await startFlow([pairOf(primary, standby), siren()], { settings: { userDir: tempFolder() } });
    await flow.input('siren', { payload: true });
    await becomes(primary.state, SOUNDING);
    await primary.stop();
    await becomes(standby.state, SOUNDING);
    return { flow, primary, standby };
  }

  it('gives a new standby the standing state, and the old one its ends', async () => {
    const { flow, primary, standby } = await afterFailover();
    const next = await startSitePeer();
    await flow.deploy([pairOf(primary, next), siren()]);
    await becomes(() => [standby.state(), next.state()], [QUIET, SOUNDING]);
    await flow.input('siren', { payload: false });
    await becomes(next.state, QUIET);
  });

  it('lists the ends of a standby that was removed while it is down, and sends them when it is back', async () => {
    const { flow, primary, standby } = await afterFailover();
    await standby.stop();
    await primary.start();
    await flow.deploy([serverAt(primary), siren()]);
    const owedAt = () => [
      ...new Set(
        flow
          .node('server')
          .getServer()
          .owed()
          .map(({ address }) => address),
      ),
    ];
    await becomes(owedAt, [`127.0.0.1:${standby.port}`]);
    await standby.start();
    await becomes(() => [primary.state(), standby.state()], [SOUNDING, QUIET]);
  });

  it('goes on with the alarm when the two are swapped, and ends it on each', async () => {
    const { flow, primary, standby } = await afterFailover();
    await flow.deploy([pairOf(standby, primary), siren()]);
    await flow.input('siren', { payload: 'acknowledge' });
    await becomes(() => flow.out.changes.map(({ payload }) => payload.change), ['started', 'acknowledged']);
    assert.deepEqual(standby.state(), SOUNDING);
    await flow.input('siren', { payload: false });
    await becomes(standby.state, QUIET);
    await primary.start();
    await standby.stop();
    await becomes(primary.state, QUIET);
  });

  it('ends the alarm on each when another server node gets the pair', async () => {
    const { flow, primary, standby } = await afterFailover();
    await flow.deploy([{ ...pairOf(primary, standby), id: 'heir' }, siren({ server: 'heir' })]);
    await becomes(standby.state, QUIET);
    await primary.start();
    await becomes(primary.state, QUIET);
  });

  it('ends the alarm on both when the server node is pointed elsewhere', async () => {
    const { flow, primary, standby } = await afterFailover();
    await flow.deploy([serverAt(await startSitePeer()), siren()]);
    await becomes(standby.state, QUIET);
    await primary.start();
    await becomes(primary.state, QUIET);
  });
});

describe('a primary that hangs', () => {
  it('causes a failover, and the link is down once the standby hangs too', async () => {
    const { primary, standby, reaches } = await start({ heartbeat: 0.05, replyDeadline: 500, replyMode: 'required' });
    primary.answer = answers.never;
    await reaches(true, 'standby', false);
    standby.answer = answers.never;
    await reaches(false, 'standby', false);
  });
});

describe('a standby that flaps', () => {
  it('is reported once a minute, and not again while it stays down', () => {
    const clock = fakeClock();
    const link = Object.assign(new EventEmitter(), { state: 'connected', active: 'primary' });
    let reports = 0;
    watchStandby(link, () => reports++);
    for (const state of ['disconnected', 'connected', 'disconnected', 'connected', 'disconnected'])
      Object.assign(link, { standby: { address: 'b', state } }).emit('standby');
    assert.equal(reports, 1);
    clock.tick(3_600_000);
    assert.equal(reports, 2);
  });
});
