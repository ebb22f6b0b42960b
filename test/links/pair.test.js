const assert = require('node:assert/strict');
const { EventEmitter } = require('node:events');
const { Catalog } = require('../..');
const { createLink } = require('#src/links/create-link');
const { Charge } = require('#src/links/pair/charge');
const { startGatewayFor } = require('../support/gateway');
const { fakeClock, until } = require('../support/lifecycle');
const { command, custom, isConnected, openLink, openSite, outcomes } = require('../support/links');
const { areBothUp, commandsOf, refuse, startPair, startPeers } = require('../support/pair');
const { answers } = require('../support/peer');
const { proxied } = require('../support/proxy');
const { startSdkBridge } = require('../support/sdk-bridge');

const send = (link, ...numbers) => outcomes(numbers.map((number) => link.send(custom(number))));
const numbersAt = (peer) => commandsOf(peer).map((line) => Number(/\d+/.exec(line)[0]));
const isIn = (link, role) => until(() => link.active === role);

describe('a pair', () => {
  it('sends to the primary, and to the standby once that has died, without going down', async () => {
    const { primary, standby, link, events, failOver } = await startPair();
    await send(link, 1);
    await failOver();
    assert.deepEqual(await send(link, 2), [true]);
    assert.deepEqual([numbersAt(primary), numbersAt(standby), events], [[1], [2], ['gap', 'standby']]);
    assert.deepEqual([link.address, link.standby.address], Array(2).fill(`127.0.0.1:${primary.port}`));
  });

  it('does not repeat a command that the primary may have carried out', async () => {
    const { standby, link } = await startPair({}, { primary: (line, socket) => void socket.destroy() });
    assert.deepEqual([await send(link, 1), await send(link, 2)], [['LINK_LOST'], [true]]);
    assert.deepEqual(numbersAt(standby), [2]);
  });

  it('fails over from a primary that hangs, and stays away while it does', async () => {
    const { primary, link, events } = await startPair({ heartbeat: 0.03, replyDeadline: 500, failbackAfter: 0 });
    await until(() => link.hasReplied);
    primary.answer = answers.never;
    await until(() => primary.connections > 2);
    assert.deepEqual(events, ['gap', 'standby']);
    primary.answer = answers.accept;
    await isIn(link, 'primary');
  });

  it('leaves a primary that has never answered for a standby that does', async () => {
    const { config } = await startPeers({ primary: answers.never });
    const link = openLink({ ...config, heartbeat: 0.03, replyDeadline: 300 });
    await isIn(link, 'standby');
    assert.match(String(link.standby.problem), /heartbeat did not come back|does not answer/);
  });

  it('asks the primary for an answer before it goes back', async () => {
    const { primary, link, events, failOver } = await startPair({ replyDeadline: 500, failbackAfter: 0 });
    await send(link, 1);
    await failOver();
    primary.answer = answers.never;
    await primary.start();
    await until(() => primary.connections > 2);
    assert.deepEqual(events, ['gap', 'standby']);
  });

  it('keeps the order of commands when it goes back', async () => {
    const { primary, standby, link, failOver } = await startPair({ failbackAfter: 0 }, { standby: answers.never });
    await failOver();
    const first = send(link, 1);
    await primary.start();
    await isIn(link, 'primary');
    const second = send(link, 2);
    primary.push('Turn(1)');
    await until(() => link.heard.length > 0);
    assert.deepEqual(numbersAt(primary), []);
    standby.push('4');
    assert.deepEqual([await first, await second, numbersAt(primary)], [[true], [true], [2]]);
  });

  it('is down only when both are, names both causes, and takes whichever comes back', async () => {
    const { primary, standby, link, failOver } = await startPair();
    await failOver();
    await standby.stop();
    await until(() => link.state === 'disconnected');
    assert.match(String(link.problem), new RegExp(`primary: .*${primary.port}.*standby: .*${standby.port}`));
    const waiting = send(link, 1, 2);
    await primary.start();
    assert.deepEqual([await waiting, numbersAt(primary), link.active], [[true, true], [1, 2], 'primary']);
  });

  it("takes the primary's refusal as final", async () => {
    const { standby, link } = await startPair({}, { primary: refuse });
    assert.deepEqual([await send(link, 1), standby.lines], [['REFUSED'], []]);
  });

  for (const [config, message] of [
    [{ standbyHost: '127.0.0.1' }, /primary's address, 127.0.0.1:7707/],
    [{ standbyPort: 7708 }, /standbyPort.* is set, but .*standbyHost/],
    [{ standbyHost: 'http://b' }, /standbyHost.*host name/],
    [{ standbyHost: '127.0.0.2', sendTo: 'all' }, /sendTo/],
  ])
    it(`refuses ${JSON.stringify(config)}`, () => {
      assert.throws(() => createLink(config, Catalog.builtIn), { code: 'BAD_SETTINGS', message });
    });
});

describe('a standby that refuses commands', () => {
  it('leaves them to be tried again, until it has accepted one', async () => {
    const { standby, link, failOver } = await startPair({}, { standby: refuse });
    await failOver();
    await assert.rejects(link.send(custom(1)), { code: 'LINK_DOWN', message: /refused .* may not have taken over/ });
    standby.answer = (line) => (line.includes('9') ? refuse : answers.accept)(line);
    assert.deepEqual(await send(link, 1, 9), [true, 'REFUSED']);
  });

  it('gives way at once to a primary that is back', async () => {
    const { primary, link, failOver } = await startPair({}, { standby: refuse });
    await failOver();
    await primary.start();
    await areBothUp(link);
    assert.deepEqual([await send(link, 1, 2, 3), link.active], [[true, true, true], 'primary']);
    assert.deepEqual(numbersAt(primary), [1, 2, 3]);
  });

  it('stays in charge after a command that is wrong on both', async () => {
    const { primary, link, failOver } = await startPair({}, { primary: refuse, standby: refuse });
    await failOver();
    await primary.start();
    await areBothUp(link);
    assert.deepEqual([await send(link, 1), link.active], [['REFUSED'], 'standby']);
  });

  it('may be the primary, which has come back as the mirror', async () => {
    const { primary, standby, link, events, failOver } = await startPair({ failbackAfter: 0 }, { primary: refuse });
    await failOver();
    await primary.start();
    await isIn(link, 'primary');
    assert.deepEqual(
      [await send(link, 1, 2), numbersAt(standby)],
      [
        [true, true],
        [1, 2],
      ],
    );
    assert.deepEqual(events.slice(0, 4), ['gap', 'standby', 'primary', 'standby']);
  });
});

describe('a standby that stays silent', () => {
  it('confirms nothing, and gives way at once to a primary that is back', async () => {
    const { primary, link, failOver } = await startPair({ replyDeadline: 500 }, { standby: answers.never });
    link.hasReplied = true;
    await failOver();
    assert.deepEqual(await send(link, 1), [false]);
    await primary.start();
    await isIn(link, 'primary');
  });
});

describe('sending to both servers', () => {
  it('does not wait for a silent standby', async () => {
    const { standby, link } = await startPair({ sendTo: 'both' }, { standby: answers.never });
    assert.deepEqual(await send(link, 1, 2), [true, true]);
    assert.deepEqual([await standby.received(2), link.counters.sent], [[custom(1).text, custom(2).text], 2]);
  });

  it('warns once of a standby that refuses', async () => {
    const { standby, link } = await startPair({ sendTo: 'both' }, { standby: refuse });
    const warnings = [];
    link.on('warning', (warning) => warnings.push(String(warning)));
    assert.deepEqual(await send(link, 1, 2), [true, true]);
    await until(() => link.standby.counters.refused === 2);
    assert.deepEqual(
      warnings.map((text) => text.split(' ')[0]),
      [`127.0.0.1:${standby.port}`],
    );
  });

  it("takes the standby's word for a command that the primary dies on, but not for one that it refuses", async () => {
    const { primary, standby, link } = await startPair({ sendTo: 'both' }, { primary: refuse });
    assert.deepEqual(await send(link, 1), ['REFUSED']);
    primary.answer = (line, socket) => void socket.destroy();
    assert.deepEqual([await send(link, 2), numbersAt(standby)], [[true], [1, 2]]);
  });
});

describe('the server in charge', () => {
  function start() {
    const clock = fakeClock();
    const member = () => Object.assign(new EventEmitter(), { state: 'connecting', isReady: false });
    const members = { primary: member(), standby: member() };
    const charge = new Charge(members, 30_000, () => undefined);
    charge.start();
    const set = (role, isUp) => {
      Object.assign(members[role], { state: isUp ? 'connected' : 'disconnected', isReady: isUp });
      charge.review();
    };
    const after = async (ms) => (await clock.tickAsync(ms), charge.role);
    return { charge, set, after };
  }

  it('is the primary again only after 30 s without a break', async () => {
    const { set, after } = start();
    set('standby', true);
    for (let flaps = 0; flaps < 5; flaps++) {
      set('primary', false);
      set('primary', true);
      assert.equal(await after(29_999), 'standby');
    }
    assert.equal(await after(1), 'primary');
  });

  it('is the standby while the primary takes long to connect at the start, and no longer', async () => {
    const { set, after } = start();
    set('standby', true);
    assert.deepEqual([await after(999), await after(1)], ['primary', 'standby']);
    set('primary', true);
    assert.equal(await after(0), 'primary');
  });

  it('goes back ever more rarely to a primary that refuses', async () => {
    const { charge, set, after } = start();
    set('standby', true);
    set('primary', false);
    set('primary', true);
    for (const waitMs of [30_000, 60_000, 120_000]) {
      assert.deepEqual([await after(waitMs - 1), await after(1)], ['standby', 'primary']);
      charge.overrule();
    }
  });
});

describe('a pair on another transport', () => {
  it('is two gateways, whose setup is always that of the primary', async () => {
    const first = await startGatewayFor();
    const second = await startGatewayFor(first.simulator);
    const site = await openSite({ ...first.config, standbyHost: '127.0.0.1', standbyPort: second.port });
    const { link } = site;
    await areBothUp(link);
    first.simulator.raise('Before(1)');
    await until(() => Object.values(link.members).every(({ counters }) => counters.received > 0));
    await first.close();
    await isIn(link, 'standby');
    assert.deepEqual(await send(link, 1), [true]);
    await until(() => link.heard.length > 1);
    assert.deepEqual(link.heard, ['Before(1)', custom(1).text]);
    await assert.rejects(site.setup.read(), { message: new RegExp(String(first.port)) });
  });

  it('is two SDK bridges, and the commands that waited for the hung one go to the other, in order', async () => {
    const [first, second] = [await startSdkBridge('full'), await startSdkBridge('full')];
    const way = await proxied(first);
    const standby = { standbyHost: '127.0.0.1', standbyPort: second.config.port };
    assert.throws(() => createLink({ ...first.config, ...standby }, Catalog.builtIn, first.config), /no action would/);
    const config = { ...way.config, ...standby, standbyEventsUrl: second.config.eventsUrl, replyDeadline: 10_000 };
    const { link } = await openSite(config);
    await Promise.all([areBothUp(link), isConnected(link), isIn(link, 'primary')]);
    let isHeld = false;
    first.intercept = (name) => (name === 'ExecuteCrossSwitch' ? ((isHeld = true), null) : undefined);
    const sends = outcomes([1, 2, 3].map((camera) => link.send(command(`CrossSwitch(${camera},1,0)`))));
    await until(() => isHeld);
    await way.cut();
    assert.deepEqual([await sends, second.simulator.monitors.get(1)], [['LINK_LOST', true, true], 3]);
  });
});
