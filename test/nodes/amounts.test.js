const assert = require('node:assert/strict');
const { readAmount } = require('#src/common/amounts');
const { readTelnetSettings } = require('#src/links/settings');
const { gevi, simulated, startFlow } = require('../support/flows');

describe('a typed number', () => {
  for (const [typed, unit, value] of [
    ['10 s', 's', 10],
    ['2,5', 's', 2.5],
    [' 1,5 Min. ', 's', 90],
    ['1 h 30 min', 's', 5400],
    ['2s', 'ms', 2000],
    ['12 h', 'd', 0.5],
    ['0,125', 's', 0.125],
    ['10 s', undefined, undefined],
    ...['1,500', '1.500 s', '1:30', '5 m', '10 s 5', '1 000', '0x10'].map((text) => [text, 's', undefined]),
  ])
    it(`"${typed}" in ${unit} is ${value}`, () => assert.equal(readAmount(typed, unit), value));

  it('is read so in settings, where a released 1.500 keeps its value', () => {
    const { heartbeat, replyDeadline } = readTelnetSettings({ heartbeat: '1.500', replyDeadline: '2,5 s' });
    assert.deepEqual([heartbeat, replyDeadline], [1.5, 2500]);
  });

  it('may have a unit in every field for a time', async () => {
    const times = {
      alarm: ['stopAfter', 'escalateAfter', 'maxAge', 'delay', 'debounce'],
      area: ['exitDelay', 'entryDelay'],
      contact: ['pulse'],
      event: ['holdOff', 'maxAge'],
      mappings: ['mirrorWindow'],
      picture: ['before'],
      ptz: ['duration', 'maxMove'],
      sequence: ['resumeAfter'],
      state: ['offAfter', 'debounce'],
    };
    const typed = (names) => Object.fromEntries(names.map((name) => [name, '10 s']));
    const others = { area: { area: 'Hall' }, sequence: { monitor: 1, steps: [{ camera: 1, dwell: '2,5' }] } };
    const flow = await startFlow([
      simulated(typed(['replyDeadline', 'settleTime', 'staleAfter', 'pictureDeadline'])),
      ...Object.entries(times).map(([kind, names]) => gevi(kind, kind, { ...typed(names), ...others[kind] })),
    ]);
    assert.deepEqual(
      ['server', ...Object.keys(times)].flatMap((id) => flow.errors(id)),
      [],
    );
  });

  it('that is a variable without a value is named as that in the status', async () => {
    const flow = await startFlow([simulated(), gevi('contact', 'contact', { pulse: '${NO_SUCH_PULSE}' })]);
    assert.equal(flow.status('contact').text, 'variable not set');
  });
});
