const assert = require('node:assert/strict');
const { readInventory } = require('#src/inventory/read-inventory');

describe('cameras with one source of video', () => {
  it('are named by their rows', () => {
    const rows = [
      'number,name,channel,recorder,snapshot',
      '1,A,5,North,http://192.0.2.1/{camera}.jpg',
      '2,B,5,north,http://192.0.2.1/{camera}.jpg',
      '3,C,5,South,http://192.0.2.2/a.jpg',
      '4,D,,,http://192.0.2.2/a.jpg',
      '5,E,,,',
    ];
    assert.deepEqual(
      readInventory(Buffer.from(rows.join('\n'))).warnings.map((warning) => String(warning).split(', so')[0]),
      ['Rows 2, 3 have the same media channel', 'Rows 4, 5 have the same snapshot address'],
    );
  });
});
