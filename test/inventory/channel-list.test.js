const assert = require('node:assert/strict');
const { Inventory } = require('#src/inventory/inventory');
const { planPaste } = require('#src/inventory/paste/plan');
const { readInventory } = require('#src/inventory/read-inventory');

const YARD = { globalChannelNumber: 101028, mediaChannelID: 3, name: 'Hof Süd', description: '', isTelecontrol: true };
const GATE = { globalChannelNumber: 7, mediaChannelID: 12, name: 'Gate', description: null, isTelecontrol: false };
const CAMERAS = [
  { number: 101028, name: 'Hof Süd', ptz: true, channel: 3 },
  { number: 7, name: 'Gate', ptz: false, channel: 12 },
];
const page = (pageItems, totalCount = pageItems.length) => ({ pageItems, totalCount });
const read = (json) => readInventory(Buffer.from(JSON.stringify(json)));

describe("G-Core's channel list as an inventory", () => {
  const text = JSON.stringify(page([YARD, GATE]), null, 2);
  const forms = {
    'as the browser saves it': Buffer.from(text),
    'in UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'with capitalised keys': Buffer.from(text.replace(/"[a-z](?=\w+":)/g, (start) => start.toUpperCase())),
    'as a bare list': Buffer.from(JSON.stringify([YARD, GATE])),
    'as pages that overlap': Buffer.from(JSON.stringify([page([YARD], 2), page([YARD, GATE], 2)])),
    'as CSV': Buffer.from(
      'mediaChannelID,globalChannelNumber,name,isTelecontrol\n3,101028,Hof Süd,True\n12,7,Gate,False',
    ),
  };
  for (const [form, bytes] of Object.entries(forms)) {
    it(`gives each camera its media channel, ${form}`, () => {
      const { list, warnings } = readInventory(bytes);
      assert.deepEqual([list.cameras, warnings], [CAMERAS, []]);
      assert.equal(new Inventory(list).channelOf(101028), 3);
    });
  }

  it('warns if it is one page of several', () => {
    assert.match(String(read(page([YARD, GATE], 40)).warnings), /only 2 of the 40 channels/);
  });

  it('leaves out and names the channels without a global number of their own', () => {
    const others = [
      { ...GATE, mediaChannelID: 13, name: 'Twin' },
      { mediaChannelID: 14, globalChannelNumber: null },
    ];
    const { list, warnings } = read(page([YARD, GATE, ...others]));
    assert.deepEqual(list.cameras, CAMERAS.slice(0, 1));
    assert.match(String(warnings), /left out: "Gate", "Twin".* 14\./);
  });

  it('refuses other JSON, and names an entry that it cannot read', () => {
    for (const json of [{ status: 401 }, page([]), []]) assert.throws(() => read(json), /lists no channels/);
    assert.throws(() => read(page([YARD, { ...GATE, mediaChannelID: 'a-b' }])), /Entry 2.*mediaChannelID/);
    assert.throws(() => readInventory(Buffer.from(text.slice(0, -9))), /JSON/);
    assert.throws(() => readInventory(Buffer.from(`// saved\n${text}`)), /Not valid JSON/);
    assert.throws(() => read({ padding: 'x'.repeat(5e6) }), /limit of 4 MB/);
  });

  it('can be pasted over an inventory, which keeps its other devices and details', () => {
    const base = readInventory(Buffer.from('[Site]\ntype,number,name,location\ncamera,7,Gate,North\nmonitor,1,Wall,'));
    const { list } = readInventory(planPaste(base, text, { rename: true }).file);
    assert.deepEqual(list.cameras, [{ ...CAMERAS[1], location: 'North' }, CAMERAS[0]]);
    assert.deepEqual(list.monitors, [{ number: 1, name: 'Wall' }]);
  });
});
