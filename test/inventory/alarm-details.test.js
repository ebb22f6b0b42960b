const assert = require('node:assert/strict');
const { AlarmKeys } = require('#src/control/commands/alarm-keys');
const { Inventory } = require('#src/inventory/inventory');
const { planPaste } = require('#src/inventory/paste/plan');
const { readInventory } = require('#src/inventory/read-inventory');

const HEAD = [
  'Typ;Nummer;Name;Kamera;Festposition;Anweisung;Invertiert;Rekorder',
  'Kamera;101;Yard;;;;;North',
  'Kamera;102;Hall, east;;;;;',
  'Kamera;5;Dome;;;;;',
];
const read = (...rows) => readInventory(Buffer.from([...HEAD, ...rows].join('\n')));
const DOOR = 'Kontakt;3;Side door;Dome, Yard;2;Call the police;ja;';

describe("a door's row", () => {
  it('has its cameras, preset, instruction and polarity', () => {
    const { list, warnings } = read(DOOR, 'Monitor;1;Desk;Yard;;;nein;');
    const details = { camera: 5, cameras: [5, 101], preset: 2, instruction: 'Call the police', invert: true };
    assert.deepEqual(list.contacts, [{ number: 3, name: 'Side door', ...details }]);
    assert.deepEqual([list.cameras[0].recorder, list.monitors[0].defaultCamera, warnings], ['North', 101, []]);
  });

  for (const [cell, cameras, warning] of [
    ['Hall, east', [102]],
    ['101,102', [101, 102]],
    ['101 102', [101, 102]],
    ['5 | 101', [5, 101]],
    ['"5; Yard"', [5, 101]],
    ['5,0', [5]],
    ['101 028', [101028]],
    ['-', []],
    ['101-103', [101, 102, 103]],
    ['Dome, 101 – 102', [5, 101, 102]],
    ['103-101', [], /103-101/],
    ['1-2000000000', [], /more cameras than the limit/],
    ['101-102, 102', [], /names a camera twice/],
    ['101,028', [], /101,028/],
    ['1,1', [], /names a camera twice/],
    ['Dome, Yrad', [5], /no camera "Yrad".*Yard/],
  ]) {
    it(`reads ${cell} as the cameras [${cameras}]`, () => {
      const { list, warnings } = read(`Kontakt;3;Door;${cell};;;;`);
      const [{ camera, cameras: all = camera === undefined ? [] : [camera] }] = list.contacts;
      assert.deepEqual(all, cameras);
      assert.match(warnings.join(), warning ?? /^$/);
    });
  }

  it('does not give the preset of an unclear camera to the next', () => {
    assert.deepEqual(read('Kontakt;3;Door;Dom, Yard;2;;;').list.contacts, [{ number: 3, name: 'Door', camera: 101 }]);
  });

  for (const [row, warning] of [
    ['Kontakt;4;Gate;;;;NC;', /Row 6: the column invert is not used: invert is "NC"/],
    ['Monitor;1;Desk;Yrad;;;;', /Row 6: the column camera is not used/],
    ['Kontakt;3;Side door;;;Run;;', /contact 3 is in row 5 too, with something else in the column instruction/],
    ['Kamera;101;Yard;;;;;South', /camera 101 is in row 2 too, with something else in the column recorder/],
    ['Kontakt;4;Gate;;;;;North', /"Rekorder" is not used for contacts/],
  ])
    it(`warns of ${row}`, () => assert.match(read(DOOR, row).warnings.join(), warning));

  it('keeps all of it when names are pasted over it', () => {
    const base = read(DOOR, 'Kontakt;4;Gate;101, 102;;;nein;', 'Monitor;1;Desk;Yard;;;;');
    const { list } = readInventory(planPaste(base, 'preset,9,Roof').file);
    assert.deepEqual(list, { ...base.list, presets: [...base.list.presets, { number: 9, name: 'Roof' }] });
  });
});

describe("an alarm's key", () => {
  const keysOf = (settings) => {
    const inventory = new Inventory(read(DOOR, 'Kontakt;4;Gate;;;;nein;').list);
    const all = { invert: false, perTopic: false, contacts: [], cameras: [], ...settings };
    return new AlarmKeys(all, { inventory, inventoryProblems: [] });
  };

  it('takes the row of the contact that it names, and stays as it was given', () => {
    const keys = keysOf({ perTopic: true });
    for (const key of ['side door', '3'])
      assert.deepEqual(keys.detailsOf(keys.keyFor(key)), {
        name: key,
        cameras: [5, 101],
        preset: 2,
        instruction: 'Call the police',
      });
    assert.deepEqual(keys.detailsOf('Smoke'), { name: 'Smoke' });
  });

  it("has the polarity of its row, and else the node's", () => {
    for (const invert of [false, true])
      assert.deepEqual(
        [3, 4, 9].map((contact) => keysOf({ invert }).isInverted(contact)),
        [true, false, invert],
      );
  });
});
