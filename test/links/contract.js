const assert = require('node:assert/strict');
const { PRODUCTS } = require('../..');
const { routeChangeOf } = require('#src/actions/routing');
const { Simulator } = require('#src/simulator/simulator');
const { sleep, until } = require('../support/lifecycle');
const { command, dialect, isConnected, outcomes, watch } = require('../support/links');

const UNKNOWN_CAMERA = 9999;

/**
 * What every transport must do. `connect(simulator)` returns an unopened `link` to that simulator and, unless the
 * transport has no connection to lose, `cut()` and `restore()`. Its reply deadline is `deadline` ms.
 */
function linkContract(name, connect, { canDrop = true } = {}) {
  async function start(product = 'gevisoft', deadline = 5000) {
    const simulator = new Simulator(product);
    const carriedOut = [];
    simulator.on('action', (action) => carriedOut.push(routeChangeOf(action, dialect(product))?.camera));
    const { link, ...control } = await connect(simulator, deadline);
    watch(link).open();
    await isConnected(link);
    const show = (camera) => link.send(command(`CrossSwitch(${camera},2,0)`, product));
    return { simulator, link, show, carriedOut, ...control };
  }

  describe(`the Link contract over ${name}`, () => {
    for (const product of PRODUCTS) {
      it(`sends a command to ${product} and hears its actions`, async () => {
        const { simulator, link, show } = await start(product);
        const actions = [];
        link.on('action', ({ name, params }) => actions.push({ name, params }));
        assert.deepEqual(await show(7), { confirmed: true });
        assert.equal(simulator.monitors.get(2), 7);
        simulator.raise('CustomAction(1,"Tür \\"A\\"")');
        assert.deepEqual(await until(() => actions.find(({ name }) => name === 'CustomAction')), {
          name: 'CustomAction',
          params: { Int: 1, String: 'Tür "A"' },
        });
      });
    }

    it('keeps the order of commands, and fails exactly the refused ones', async () => {
      const { link, show, carriedOut } = await start();
      const cameras = Array.from({ length: 300 }, (_, at) => (at % 7 === 3 ? UNKNOWN_CAMERA : (at % 64) + 1));
      const accepted = cameras.filter((camera) => camera !== UNKNOWN_CAMERA);
      assert.deepEqual(
        await outcomes(cameras.map(show)),
        cameras.map((camera) => camera !== UNKNOWN_CAMERA || 'REFUSED'),
      );
      assert.deepEqual(carriedOut, accepted);
      assert.deepEqual(
        [link.counters.sent, link.counters.refused],
        [accepted.length, cameras.length - accepted.length],
      );
    });

    it('hears each action once and in order', async () => {
      const { simulator, link } = await start();
      const numbers = Array.from({ length: 500 }, (_, at) => at);
      const heard = [];
      link.on('action', ({ params }) => heard.push(params.Int));
      for (const number of numbers) simulator.raise(`CustomAction(${number},"")`);
      await until(() => heard.length >= numbers.length);
      assert.deepEqual(heard, numbers);
    });

    it('sends any action if it says that it can, and else names a transport that can', async () => {
      const { link } = await start();
      const sent = link.send(command('OpenGate(3)'));
      if (link.capabilities.anyAction) assert.deepEqual(await sent, { confirmed: true });
      else await assert.rejects(sent, { code: 'NOT_SUPPORTED', message: /telnet/ });
    });

    it('refuses the 10,001st waiting command at once, and settles all on close', async () => {
      const { link, show } = await start();
      const waiting = outcomes(Array.from({ length: 10_000 }, () => show(1)));
      await assert.rejects(show(2), { code: 'LIMIT_EXCEEDED', message: /10,000/ });
      await link.close();
      assert.equal((await waiting).length, 10_000);
    });

    it('neither sends nor hears while closed, and opens again', async () => {
      const { simulator, link, show, carriedOut } = await start();
      await link.close();
      await link.close();
      assert.equal(link.state, 'closed');
      await assert.rejects(show(1), { code: 'LINK_DOWN' });
      simulator.raise('CustomAction(1,"unheard")');
      link.open();
      link.open();
      await isConnected(link);
      await show(3);
      await until(() => link.heard.length > 0);
      assert.equal(link.heard.length, 1);
      assert.deepEqual(carriedOut, [undefined, 3]);
    });

    if (!canDrop) return;

    it('notices a drop, comes back, and works both ways again', async () => {
      const { simulator, link, show, cut, restore } = await start();
      await cut();
      await until(() => link.state === 'disconnected');
      assert.match(String(link.problem), /127\.0\.0\.1/);
      await restore();
      await isConnected(link);
      simulator.raise('CustomAction(1,"back")');
      await until(() => link.heard.some((text) => text.includes('back')));
      assert.deepEqual(await show(4), { confirmed: true });
    });

    it('lets a command wait for the link within its deadline', async () => {
      const { link, show, carriedOut, cut, restore } = await start();
      await cut();
      await until(() => link.state === 'disconnected');
      const sends = outcomes([show(5), show(6)]);
      await restore();
      assert.deepEqual(await sends, [true, true]);
      assert.deepEqual(carriedOut, [5, 6]);
    });

    it('never sends a command whose deadline has passed', async () => {
      const { link, show, carriedOut, cut, restore } = await start('gevisoft', 400);
      await cut();
      await until(() => link.state === 'disconnected');
      await assert.rejects(show(5), { code: 'LINK_DOWN' });
      await restore();
      await isConnected(link);
      await show(6);
      await sleep(50);
      assert.deepEqual(carriedOut, [6]);
    });
  });
}

module.exports = { linkContract };
