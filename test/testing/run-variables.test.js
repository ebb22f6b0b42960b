const assert = require('node:assert/strict');
const { instancesOf } = require('../support/subflows');
const { node, run, server } = require('./support/run');

describe('a test run', () => {
  it('fails for an instance of a subflow that leaves the contacts of its alarm empty', async () => {
    const alarm = node('Doors', 'gevi-alarm', { server: 'Site', name: 'Doors alarm', contacts: '${DOORS}' });
    const instances = instancesOf(alarm, [{ name: 'DOORS', type: 'str', value: '' }], [{ id: 'a', name: 'North' }]);
    const { tests } = await run(
      { quiet: ['wait | | 1 s', 'expect no | | CloseContact(9)'] },
      { flows: [server('Site'), ...instances] },
    );
    assert.equal(tests[0].outcome, 'failed');
    assert.match(String(tests[0].failures[0].problem), /"North\/Doors alarm".*DOORS is empty/);
  });
});
