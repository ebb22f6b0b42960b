const assert = require('node:assert/strict');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { startGatewayFor } = require('../support/gateway');
const { becomes, tempFolder, until } = require('../support/lifecycle');
const { commandsOf, refuse } = require('../support/pair');
const { answers } = require('../support/peer');
const { QUIET, siren, SOUNDING } = require('../support/siren');
const { startSitePeer } = require('../support/site-peer');

async function start({ viaGateway = false, alarm, ...more } = {}) {
  const [primary, standby] = [await startSitePeer(), await startSitePeer()];
  const pair = {
    port: primary.port,
    standbyHost: '127.0.0.1',
    standbyPort: standby.port,
    failbackAfter: 3600,
    ...more,
  };
  const server = viaGateway ? (await startGatewayFor(undefined, { site: pair })).config : pair;
  const nodes = (changes) => [
    serverAt(primary, { replyDeadline: 5000, ...server, ...changes }),
    gevi('state', 'state', { kind: 'link' }, 'link'),
    gevi('contact', 'contact', { contact: 3 }),
    gevi('action-out', 'out'),
    siren(alarm),
  ];
  const flow = await startFlow(nodes(), { settings: { userDir: tempFolder() } });
  const running = () => flow.node('server').getServer();
  const shown = () => [flow.out.link.at(-1)?.gevi.active, flow.out.link.at(-1)?.gevi.redundant];
  const reaches = (...wanted) => becomes(shown, wanted);
  await reaches('primary', true);
  return {
    flow,
    primary,
    standby,
    reaches,
    running,
    deploy: (changes) => flow.deploy(nodes(changes)),
    give: (id, payload) => flow.input(id, { payload }),
    owed: () =>
      running()
        .owed()
        .map(({ command, address }) => [command, Number(address.split(':')[1])]),
    failOver: () => primary.stop().then(() => reaches('standby', false)),
  };
}

describe('an end reaches each server of a pair where the thing may be on', () => {
  for (const viaGateway of [false, true])
    for (const [what, on, off, end] of [
      ["a contact node's off", ['contact', true], ['contact', false], 'OpenContact(3)'],
      ['a free off', ['contact', true], ['out', 'OpenContact(3)'], 'OpenContact(3)'],
      ['the stop of a free event', ['out', 'StartEvent(7,1)'], ['out', 'StopEvent(7,1)'], 'StopEvent(7,1)'],
      ['the stop of a free move', ['out', 'PanLeft(2,50)'], ['out', 'PanStop(2)'], 'PanStop(2)'],
    ])
      it(`with ${what}${viaGateway ? ', behind a gateway' : ''}`, async () => {
        const { primary, give, failOver } = await start({ viaGateway });
        await give(...on);
        await failOver();
        await give(...off);
        await primary.start();
        await becomes(() => commandsOf(primary).slice(1), [end]);
      });

  it('with a start that a hung primary works off later, whose echo is no new action', async () => {
    const { primary, give, reaches, running } = await start({
      replyMode: 'required',
      replyDeadline: 500,
      heartbeat: 0.1,
    });
    const [carryOut, heard] = [primary.answer, []];
    primary.answer = answers.never;
    await assert.rejects(give('contact', true));
    await reaches('standby', false);
    await give('out', 'OpenContact(3)');
    running().site.link.on('action', ({ text }) => heard.push(text));
    primary.answer = (line) => {
      primary.answer = carryOut;
      carryOut('CloseContact(3)');
      return `${carryOut(line)}CloseContact(3)\r\n`;
    };
    await until(() => primary.lines.includes('OpenContact(3)'));
    assert.deepEqual([primary.state().closed, heard.includes('CloseContact(3)')], [[], false]);
  });

  it('after a deploy that stops sending to both', async () => {
    const { primary, standby, give, deploy } = await start({ sendTo: 'both' });
    await give('siren', true);
    await give('contact', true);
    await becomes(standby.state, { ...SOUNDING, closed: [3, 5] });
    await deploy({ sendTo: 'active' });
    await give('siren', false);
    await give('contact', false);
    await becomes(() => [primary.state(), standby.state()], [QUIET, QUIET]);
  });

  it('after a deploy that begins to send to both', async () => {
    const { primary, standby, give, deploy } = await start();
    await give('siren', true);
    await deploy({ sendTo: 'both' });
    await becomes(standby.state, SOUNDING);
    await give('siren', false);
    await becomes(() => [primary.state(), standby.state()], [QUIET, QUIET]);
  });

  it('after a deploy that removes the standby', async () => {
    const { primary, give, deploy, failOver } = await start();
    await give('out', 'CloseContact(3)');
    await failOver();
    await give('out', 'OpenContact(3)');
    await deploy({ standbyHost: '', standbyPort: '' });
    await primary.start();
    await becomes(primary.state, QUIET);
  });

  for (const [what, alarm, command, end] of [
    ['that acknowledges', { acknowledgeActions: ['OpenContact(5)'], catchUp: true }, 'acknowledge', 'OpenContact(5)'],
    [
      'wired the other way round',
      { startActions: ['OpenContact(5)'], stopActions: ['CloseContact(5)'] },
      false,
      'CloseContact(5)',
    ],
  ])
    it(`with an alarm's contact ${what}`, async () => {
      const { primary, give, failOver } = await start({ alarm });
      await give('siren', true);
      await failOver();
      await give('siren', command);
      await primary.start();
      await until(() => primary.lines.includes(end));
    });

  it('unless it has been switched on again', async () => {
    const { primary, give, failOver } = await start();
    for (const contact of [3, 4]) await give('out', `CloseContact(${contact})`);
    await failOver();
    for (const action of ['OpenContact(3)', 'OpenContact(4)', 'CloseContact(3)']) await give('out', action);
    await primary.start();
    await becomes(() => primary.state().closed, [3]);
  });

  it('although a new start was refused', async () => {
    const { primary, standby, give, failOver } = await start();
    await give('out', 'CloseContact(3)');
    await failOver();
    await give('out', 'OpenContact(3)');
    standby.answer = refuse;
    await assert.rejects(give('out', 'CloseContact(3)'));
    await primary.start();
    await becomes(primary.state, QUIET);
  });
});

describe('an end that a server of a pair has not taken', () => {
  it('is listed as owed while that server is down', async () => {
    const { primary, give, failOver, owed } = await start();
    await give('contact', true);
    await failOver();
    await give('contact', false);
    await becomes(owed, [['OpenContact(3)', primary.port]]);
    await primary.start();
    await becomes(owed, []);
  });

  it('is reported if it is refused, and stays owed until it is accepted', async () => {
    const { flow, primary, standby, give, owed, running } = await start();
    await give('siren', true);
    const carryOut = primary.answer;
    primary.answer = refuse;
    await assert.rejects(give('siren', false));
    await becomes(() => owed().length, 3);
    assert.match(flow.warnings('server').join(), new RegExp(`:${primary.port} has not confirmed .* stays owed`));
    primary.answer = carryOut;
    await standby.stop();
    await becomes(() => [primary.state(), owed(), running().site.routes.get(1).camera], [QUIET, [], null]);
  });
});

for (const viaGateway of [false, true])
  describe(`a monitor after a failback${viaGateway ? ' behind a gateway' : ''}`, () => {
    it("is not taken to show the standby's camera", async () => {
      const { primary, give, failOver, reaches, running } = await start({ viaGateway, failbackAfter: 0 });
      const { routes, states } = running().site;
      const areStale = () => [routes.get(1).stale, states.of('monitor').get(1).stale];
      await failOver();
      await give('out', 'CrossSwitch(12,1,0)');
      assert.deepEqual(areStale(), [false, false]);
      await primary.start();
      await reaches('primary', true);
      assert.deepEqual(areStale(), [true, true]);
    });
  });
