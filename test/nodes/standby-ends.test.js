const assert = require('node:assert/strict');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { bearer, listenTo, startGatewayFor } = require('../support/gateway');
const { becomes, tempFolder, until } = require('../support/lifecycle');
const { areBothUp, commandsOf, refuse, startPeers } = require('../support/pair');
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
  const gateway = viaGateway ? await startGatewayFor(undefined, { site: pair }) : undefined;
  const server = gateway?.config ?? pair;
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
    gateway,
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

  for (const [what, on, end] of [
    ["a contact node's on", ['contact', true], 'OpenContact(3)'],
    ['a free on', ['out', 'CloseContact(3)'], 'OpenContact(3)'],
    ['a free event', ['out', 'StartEvent(7,1)'], 'StopEvent(7,1)'],
    ['a free move', ['out', 'PanLeft(2,50)'], 'PanStop(2)'],
  ])
    it(`when the standby is removed after ${what}, which stays on at the primary`, async () => {
      const { primary, standby, give, deploy } = await start({ sendTo: 'both' });
      await give(...on);
      await deploy({ standbyHost: '', standbyPort: '', sendTo: 'active' });
      await becomes(() => commandsOf(standby).slice(1), [end]);
      assert.equal(primary.lines.includes(end), false);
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

describe('an end that the other server behind a gateway refuses', () => {
  it('is a warning each time, and owed in Node-RED, /health and /metrics until it is taken', async () => {
    const { flow, gateway, standby, give, owed, running } = await start({ viaGateway: true, sendTo: 'both' });
    const get = async (path) => (await fetch(`http://127.0.0.1:${gateway.eventsPort}${path}`)).text();
    const counts = async () => [
      JSON.parse(await get('/health')).owed,
      Number(/^gevi_owed_commands (\d+)$/m.exec(await get('/metrics'))?.[1]),
    ];
    const warnings = () => flow.warnings('server').filter((text) => /has not confirmed OpenContact\(3\)/.test(text));
    const carryOut = standby.answer;
    for (const round of [1, 2]) {
      await give('contact', true);
      await becomes(() => standby.state().closed, [3]);
      standby.answer = refuse;
      await give('contact', false);
      await becomes(owed, [['OpenContact(3)', standby.port]]);
      assert.deepEqual([warnings().length, running().owed()[0].node, await counts()], [round, 'contact', [1, 1]]);
      standby.answer = carryOut;
      await give('contact', false);
      await becomes(owed, []);
      assert.deepEqual(await counts(), [0, 0]);
    }
    assert.match(flow.warnings('server').join(), /refuses commands while the other server is in charge/);
  });

  it('is told to a client that comes later, as far as its token may see the camera', async () => {
    const { standby, config } = await startPeers();
    const grants = [{ name: 'gate', role: 'viewer', cameras: [2] }];
    const gateway = await startGatewayFor(undefined, { site: { ...config, sendTo: 'both' }, grants });
    const { traffic, link } = gateway.site;
    await areBothUp(link);
    standby.answer = (line) => (line.includes('Stop') ? refuse(line) : answers.accept(line));
    for (const text of ['PanLeft(1,50)', 'PanLeft(2,50)', 'PanStop(1)', 'PanStop(2)'])
      await traffic.send(traffic.prepare(text));
    await until(() => link.standby.counters.refused >= 2);
    const { messages } = await listenTo(gateway, '', bearer(gateway.tokens.gate));
    const told = () => messages.findLast(({ type }) => type === 'owed')?.ends.map((end) => [end.command, end.refused]);
    await becomes(told, [['PanStop(2)', true]]);
  });
});

for (const viaGateway of [false, true])
  describe(`the next takeover${viaGateway ? ' behind a gateway' : ''}`, () => {
    const alarm = {
      outputContacts: '6',
      startActions: ['CloseContact(5)', 'Page(1)'],
      stopActions: ['OpenContact(5)', 'Page(0)'],
    };
    const endsAt = (server) => commandsOf(server).filter((line) => /^(Open|Stop|Page\(0)/.test(line));
    /** The answer to a later command shows that the server has had all before it. */
    const afterAll = async (give, server) => (
      await give('out', 'Page(9)'),
      until(() => server.lines.includes('Page(9)'))
    );

    async function endAfterFailback(isStartedOnStandby) {
      const site = await start({ viaGateway, alarm, failbackAfter: 0 });
      const { primary, standby, give, failOver, reaches, running } = site;
      if (isStartedOnStandby) await failOver();
      await give('siren', true);
      if (!isStartedOnStandby) await failOver();
      await becomes(() => standby.state().closed, [5, 6]);
      await primary.start();
      await reaches('primary', true);
      await give('siren', false);
      await becomes(() => endsAt(standby).length, 3);
      await becomes(
        () =>
          running()
            .control.save()
            .handover.undos.standby.filter(({ text }) => text !== 'Page(0)'),
        [],
      );
      standby.lines.length = 0;
      await failOver();
      await afterAll(give, standby);
      return endsAt(standby);
    }

    it('repeats no end that the server has confirmed, nor ends start actions that it never got', async () => {
      assert.deepEqual(await endAfterFailback(false), []);
    });

    it('brings the stop action to the server that got the start action', async () => {
      assert.deepEqual(await endAfterFailback(true), ['Page(0)']);
    });

    it('repeats no end that went to both', async () => {
      const { primary, standby, give, failOver, reaches } = await start({
        viaGateway,
        alarm,
        sendTo: 'both',
        failbackAfter: 0,
      });
      await give('siren', true);
      await give('siren', false);
      await afterAll(give, standby);
      await give('out', 'Page(8)');
      await failOver();
      primary.lines.length = standby.lines.length = 0;
      await primary.start();
      await reaches('primary', true);
      await afterAll(give, primary);
      assert.deepEqual([endsAt(primary), endsAt(standby)], [[], []]);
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

    it('nor one that the standby confirms only afterwards', async () => {
      const { primary, standby, give, failOver, reaches, running } = await start({ viaGateway, failbackAfter: 0 });
      const { routes, states } = running().site;
      await failOver();
      await give('out', 'CrossSwitch(11,1,0)');
      standby.answer = answers.never;
      const switched = give('out', 'CrossSwitch(12,1,0)');
      await until(() => standby.lines.includes('CrossSwitch(12,1,0)'));
      await primary.start();
      await reaches('primary', true);
      standby.push('4;CrossSwitch(12,1,0)');
      standby.push('CrossSwitch(12,1,0)');
      await switched;
      assert.deepEqual([routes.get(1).camera, routes.get(1).stale], [12, true]);
      assert.notEqual(states.of('monitor').get(1)?.stale, false);
      await give('out', 'CrossSwitch(12,1,0)');
      assert.equal(routes.get(1).stale, false);
    });
  });
