const assert = require('node:assert/strict');
const fc = require('fast-check');
const { StateJson } = require('#src/files/state-json');

describe('the JSON of a saved state', () => {
  it('is that of JSON.stringify, however its list of frozen and other items changes', () => {
    const change = fc.record({
      at: fc.nat(400),
      removed: fc.nat(70),
      added: fc.nat(70),
      isFrozen: fc.boolean(),
      turn: fc.constantFrom('none', 'none', 'rotate', 'reverse'),
    });
    fc.assert(
      fc.property(fc.array(change, { maxLength: 20 }), (changes) => {
        const json = new StateJson();
        let serial = 0;
        const items = (length, isFrozen) =>
          Array.from({ length }, () => (isFrozen ? Object.freeze : Object)({ id: ++serial, name: 'Tür "1"' }));
        const list = items(300, true);
        for (const { at, removed, added, isFrozen, turn } of changes) {
          list.splice(at, removed, ...items(added, isFrozen));
          if (turn === 'rotate') list.push(...list.splice(0, removed));
          if (turn === 'reverse') list.reverse();
          for (const item of list) if (!Object.isFrozen(item)) item.id++;
          const state = { left: undefined, none: [], empty: {}, list, inner: { list, text: null } };
          assert.equal(String(json.of(state)), JSON.stringify(state));
        }
      }),
    );
  });
});
