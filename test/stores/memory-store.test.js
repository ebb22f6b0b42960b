const assert = require('node:assert/strict');
const { Catalog } = require('../..');
const { MemoryStore } = require('#src/stores/memory-store');
const { siteWith } = require('../support/mapping-flows');
const { rule } = require('../support/set-bytes');

describe('a setup in memory', () => {
  it('is read in the code page that is given, also after an edit', async () => {
    const bytes = siteWith(rule(1, 1, [], { caption: 'TXr' }), rule(2, 2, []));
    bytes[bytes.indexOf('TXr') + 1] = 0xfc;
    const store = new MemoryStore(bytes, Catalog.builtIn, 'windows-1251');
    const caption = async () => (await store.read()).mappings()[0].caption;
    assert.equal(await caption(), 'Tьr');
    await store.edit([{ op: 'delete-mapping', id: 2 }]);
    assert.equal(await caption(), 'Tьr');
  });
});
