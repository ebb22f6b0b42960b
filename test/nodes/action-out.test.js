const assert = require('node:assert/strict');
const { gevi, serverAt, startFlow } = require('../support/flows');
const { withEnv } = require('../support/lifecycle');
const { isConnected } = require('../support/links');
const { absentPeer, answers, startPeer } = require('../support/peer');

const refuse99 = (line) => (line.includes('99') ? '3\r\n' : '4\r\n');
const rows = (...list) => list.map(([name, type, value]) => ({ name, type, value }));

async function start(config, serverConfig, answer = refuse99) {
  const peer = await startPeer({ answer });
  const flow = await startFlow([serverAt(peer, serverConfig), gevi('action-out', 'out', config, 'next')]);
  return { peer, flow, send: (payload, more) => flow.input('out', { payload, ...more }) };
}

describe('gevi-action-out', () => {
  it('sends text, an object or a list, and passes the msg on', async () => {
    const { peer, flow, send } = await start();
    await send('OpenContact(1)', { topic: 'mine', gevi: { kept: 1 } });
    await send([{ name: 'closecontact', params: { contact: '2' } }, 'OpenGate(North)']);
    assert.deepEqual(peer.lines, ['OpenContact(1)', 'CloseContact(2)', 'OpenGate(North)']);
    const [{ topic, payload, gevi }] = await flow.received('next', 2);
    assert.deepEqual(
      [topic, payload, gevi],
      ['mine', 'OpenContact(1)', { kept: 1, confirmed: true, sent: ['OpenContact(1)'] }],
    );
  });

  it('reports a send to a server that never replies as unconfirmed', async () => {
    const { send, flow } = await start({}, { replyDeadline: '50' }, answers.never);
    await isConnected(flow.node('server').getServer().site.link);
    assert.equal((await send('OpenContact(1)')).gevi.confirmed, false);
  });

  const toMonitor2 = { action: 'CrossSwitch', params: rows(['VideoInput', 'num', ''], ['VideoOutput', 'num', '2']) };
  const trigger = { name: 'PanRight', params: { Camera: 5, Speed: 9 } };
  const compositions = [
    [
      'the editor over the payload',
      { action: 'OpenContact', params: rows(['Contact', 'num', '1']) },
      'CloseContact(2)',
      'OpenContact(1)',
    ],
    ['an empty row from params', toMonitor2, { params: { arg1: 7, VideoOutput: 9 } }, 'CrossSwitch(7,2,0)'],
    ['an empty row from a plain object', toMonitor2, { videoinput: 7, other: 1 }, 'CrossSwitch(7,2,0)'],
    ['all parameters from another action', { action: 'PanLeft' }, trigger, 'PanLeft(5,9)'],
    [
      "none of another action's beside filled rows",
      { action: 'PanLeft', params: rows(['Camera', 'num', '1']) },
      trigger,
      'PanLeft(1)',
    ],
    [
      'nothing when told so',
      { action: 'PanRight', params: rows(['Camera', 'num', '1']), ignorePayload: true },
      trigger,
      'PanRight(1)',
    ],
    ['the action from the payload', { params: rows(['arg2', 'num', '3']) }, 'Odd(A,2)', 'Odd(A,3)'],
    ['whole text in the editor', { action: 'VSAlarmInField(1,0,A)' }, 1766188800000, 'VSAlarmInField(1,0,A)'],
    [
      'empty text for an empty text row',
      { action: 'CustomAction', params: rows(['Int', 'num', '1'], ['String', 'str', '']) },
      0,
      'CustomAction(1,"")',
    ],
  ];
  for (const [name, config, payload, line] of compositions) {
    it(`takes ${name}`, async () => {
      const { peer, send } = await start(config);
      await send(payload);
      assert.deepEqual(peer.lines, [line]);
    });
  }

  it('translates text in the editor like text in a payload', async () => {
    const { peer, send } = await start({ action: 'CrossSwitch(7,2,0)' }, { product: 'gcore' });
    await send(0);
    assert.deepEqual(peer.lines, ['ViewerConnectLive(Viewer: 2, Channel: 7)']);
  });

  it('evaluates every type of value', async () => {
    withEnv('GEVI_TEST_GATE', 'north');
    const params = rows(
      ['A', 'num', '9223372036854775807'],
      ['B', 'bool', 'true'],
      ['C', 'json', '{"Left":1}'],
      ['D', 'raw', '0x1F'],
      ['E', 'env', 'GEVI_TEST_GATE'],
      ['F', 'msg', 'payload'],
      ['G', 'flow', 'kept'],
      ['H', 'jsonata', 'payload * 2'],
    );
    const { peer, flow, send } = await start({ action: 'Odd', params });
    flow.node('out').context().flow.set('kept', 'k');
    await send(4);
    assert.deepEqual(peer.lines, ['Odd(9223372036854775807,true,{ Left: 1 },0x1F,"north",4,"k",8)']);
  });

  it('keeps the order of msgs whose values take different times', async () => {
    const { peer, send } = await start({
      action: 'Odd',
      params: rows(['A', 'jsonata', '$count([1..payload].($ + 1))']),
    });
    await Promise.all([send(2000), send(1)]);
    assert.deepEqual(peer.lines, ['Odd(2000)', 'Odd(1)']);
  });

  it("keeps no msg's value for the next", async () => {
    const { peer, send } = await start(toMonitor2);
    await send({ VideoInput: 7 });
    await assert.rejects(send({}), /VideoInput is missing/);
    assert.equal(peer.lines.length, 1);
  });

  it('names a value that is missing from the msg', async () => {
    const { send } = await start({ action: 'OpenContact', params: rows(['Contact', 'msg', 'door']) });
    await assert.rejects(send(1), { code: 'BAD_INPUT', message: /"Contact" comes from msg "door".*not set/ });
  });

  it('forwards what action-in heard: unchanged to the same product, translated to another', async () => {
    const [source, recorder] = [await startPeer(), await startPeer()];
    await startFlow([
      serverAt(source),
      serverAt(recorder, { id: 'recorder', product: 'gcore' }),
      gevi('action-in', 'in', {}, 'back', 'across'),
      gevi('action-out', 'back'),
      gevi('action-out', 'across', { server: 'recorder' }),
    ]);
    await source.connected();
    source.push('CrossSwitch (7,2,0)', 'Odd( A , 0x1F)');
    assert.deepEqual(await source.received(2), ['CrossSwitch (7,2,0)', 'Odd( A , 0x1F)']);
    assert.deepEqual(await recorder.received(2), ['ViewerConnectLive(Viewer: 2, Channel: 7)', 'Odd(A,0x1F)']);
  });

  it('sends nothing of a list with a bad item', async () => {
    const { peer, send } = await start();
    await assert.rejects(send(['OpenContact(1)', 'Open(']), /^GeviError: Item 2: .*column 6/);
    await send('OpenContact(2)');
    assert.deepEqual(peer.lines, ['OpenContact(2)']);
  });

  it('says what went through when an item is refused', async () => {
    const { flow, send } = await start();
    await assert.rejects(send(['A(1)', 'A(99)', 'A(3)']), {
      code: 'REFUSED',
      message: /Item 2: .*2 of 3 went through/,
    });
    await flow.shows('out', 'refused');
    assert.deepEqual(flow.out.next, []);
  });

  it('fails any odd payload with an error of its own', async () => {
    const { peer, send } = await start();
    const hostile = {
      name: 'A',
      get params() {
        throw new Error('trap');
      },
    };
    for (const payload of [
      undefined,
      null,
      7,
      '',
      [],
      [[]],
      Buffer.from([0, 255]),
      { name: 7 },
      { name: 'A', params: { a: () => 1 } },
      hostile,
    ]) {
      await assert.rejects(send(payload, { gevi: 'odd' }), { name: 'GeviError' });
    }
    assert.deepEqual(peer.lines, []);
  });

  it('hands a catch node the msg that met a link that is down', async () => {
    const peer = await absentPeer();
    const flow = await startFlow([
      serverAt(peer, { replyDeadline: 300 }),
      gevi('action-out', 'out'),
      { id: 'catch', type: 'catch', wires: [['caught']] },
    ]);
    flow.node('out').receive({ payload: 'OpenContact(1)', ticket: 42 });
    const [{ ticket, error }] = await flow.received('caught');
    assert.deepEqual([ticket, error.code], [42, 'LINK_DOWN']);
    assert.match(error.message, /refused the connection; check the port/);
  });
});
