const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
const { watchStandby } = require('#src/links/pair/watch-standby');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { startGatewayFor } = require('../support/gateway');
const { becomes, fakeClock, until } = require('../support/lifecycle');
const { refuse } = require('../support/pair');
const { answers } = require('../support/peer');
const { siren, SOUNDING } = require('../support/siren');
const { startSitePeer } = require('../support/site-peer');

async function start({ viaGateway = false, ...more } = {}) {
  const [primary, standby] = [await startSitePeer(), await startSitePeer()];
  const pair = { port: primary.port, standbyHost: '127.0.0.1', standbyPort: standby.port, failbackAfter: 0, ...more };
  const server = viaGateway ? (await startGatewayFor(undefined, { site: pair })).config : pair;
  const flow = await startFlow([
    serverAt(primary, { replyDeadline: 5000, ...server }),
    gevi('state', 'state', { kind: 'link' }, 'link'),
    siren(),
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
