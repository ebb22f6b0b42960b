const assert = require('node:assert/strict');
const { connect } = require('node:net');
const { serveSimulator } = require('#src/simulator/server');
const { Simulator } = require('#src/simulator/simulator');
const { afterTest, until } = require('../support/lifecycle');

function play(product, ...commands) {
  const simulator = new Simulator(product);
  const log = [];
  simulator.on('action', ({ text }) => log.push(text));
  for (const text of commands) simulator.receive(text, (refusal) => log.push(String(refusal ?? 'accepted')));
  return { simulator, log };
}

describe('the simulator', () => {
  it('switches, copies and clears monitors', () => {
    const { simulator } = play('gevisoft', 'CrossSwitch(7,1,0)', 'CopyCameraOnMonitor(1,2)', 'ClearVideoOutput(1)');
    assert.deepEqual([...simulator.monitors], [[2, 7]]);
  });

  it('keeps the state of contacts', () => {
    const { simulator } = play(
      'gevisoft',
      'CloseContact(1)',
      'CloseContact(2)',
      'AlternateContact(2)',
      'InputContact(3,true)',
    );
    assert.deepEqual(
      [...simulator.contacts],
      [
        [1, true],
        [2, false],
        [3, true],
      ],
    );
  });

  it('takes the word Off for an open contact', () => {
    const { simulator } = play(
      'gcore',
      ...['On', 'Off'].map((state) => `SetDigitalOutput(Contact: 3, State: ${state})`),
    );
    assert.deepEqual([...simulator.contacts], [[3, false]]);
  });

  it("reports what a recorder's viewer shows", () => {
    assert.deepEqual(play('gcore', 'ViewerConnectLive(Viewer: 1, Channel: 7)', 'ViewerClear(Viewer: 1)').log, [
      'accepted',
      'ViewerConnectLive(Viewer: 1, Channel: 7)',
      'ViewerConnected(Viewer: 1, Channel: 7)',
      'accepted',
      'ViewerClear(Viewer: 1)',
      'ViewerCleared(Viewer: 1)',
    ]);
  });

  const refusals = [
    ['gevisoft', 'CrossSwitch(999,1,0)', /no camera 999/],
    ['gevisoft', 'CrossSwitch(1,99,0)', /no monitor 99/],
    ['gevisoft', 'CloseContact(99)', /no contact 99/],
    ['gevisoft', 'CrossSwitch(1)', /monitor is missing/],
    ['gevisoft', 'CustomAction(x,"y")', /whole number/],
    ['gevisoft', 'not an action', /not action text/],
    ['gcore', 'CrossSwitch(1,1,0)', /G-Core has no such action/],
  ];
  for (const [product, text, reason] of refusals) {
    it(`refuses ${text} as ${product}, and pushes nothing`, () => {
      const { log } = play(product, text);
      assert.equal(log.length, 1);
      assert.match(log[0], reason);
    });
  }

  it('replies to the sender and pushes to every client, in Windows-1252', async () => {
    const server = await serveSimulator(new Simulator('gevisoft'), 0);
    afterTest(() => server.close());
    const heard = ['', ''];
    const [listener, sender] = heard.map((_, at) =>
      connect(server.port, '127.0.0.1')
        .on('error', () => {})
        .on('data', (chunk) => (heard[at] += chunk.toString('latin1'))),
    );
    listener.write('?\n');
    await until(() => heard[0]);
    sender.write('OpenGate("Tür")\r\n');
    await until(() => heard.every((text) => text.endsWith('\r\nOpenGate("T\xfcr")\r\n')));
    assert.deepEqual(heard, ['3;?\r\nOpenGate("T\xfcr")\r\n', '4;OpenGate("T\xfcr")\r\nOpenGate("T\xfcr")\r\n']);
  });
});
