const assert = require('node:assert/strict');
const { compileFilter } = require('#src/actions/filters');
const { inWords } = require('#src/common/messages');
const { writeXlsx } = require('#src/files/tables/xlsx-writer');
const { Inventory } = require('#src/inventory/inventory');
const { readInventory } = require('#src/inventory/read-inventory');
const { Catalog } = require('../..');
const { resolveSelector } = require('#src/inventory/references');
const { readWatchlist } = require('#src/inventory/read-watchlist');

const read = (...lines) => readInventory(Buffer.from(lines.join('\n')));
const warningsOf = (...lines) => read(...lines).warnings.map(String);
const ABOVE = 'These rows stand above the header, so they are not read: 2. Move the header to the top.';

describe('what an inventory says to no effect', () => {
  it('is named if it is a column, with a known heading or with none', () => {
    assert.deepEqual(warningsOf('id,type,number,,,name,monitor', '1,camera,7,x,,Gate,2'), [
      'These columns are not used: "id", D (no heading), "monitor".',
    ]);
    assert.deepEqual(warningsOf('Monitor,Name', '1,Desk'), []);
    assert.deepEqual(warningsOf('Kamera,Name', '1,Gate'), []);
  });

  it('is named if it is a cell that its kind of device does not have', () => {
    const rows = ['camera,1,Gate,,1,4', 'camera,2,Yard,,Yard,5', 'monitor,1,Desk,no,-,', 'contact,3,Door,yes,1,4'];
    const { warnings } = read('type,number,name,PTZ,camera,preset', ...rows);
    assert.deepEqual(warnings.map(String), [
      'The column "PTZ" is not used for contacts, so it has no effect in these rows: 5.',
      'The column "preset" is not used for cameras, so it has no effect in these rows: 2, 3.',
    ]);
    assert.match(inWords(warnings[0], { language: 'de' }), /^Die Spalte "PTZ" wird für Kontakte nicht verwendet/);
  });

  it("is named if it is a contact's second camera", () => {
    const { list, warnings } = read(
      'type,number,name,camera',
      'contact,3,Door,1',
      'contact,3,Door,1',
      'contact,3,Door,2',
    );
    assert.deepEqual(list.contacts, [{ number: 3, name: 'Door', camera: 1 }]);
    assert.deepEqual(warnings.map(String), [
      'Row 4: contact 3 is in row 2 too, with another camera or preset. Only row 2 is used.',
    ]);
  });

  it('is named if it is a row above the header, and no title', () => {
    const rows = [
      ['Cameras', 2026],
      [1, 'Gate'],
      ['number', 'name'],
      [2, 'Yard'],
    ];
    assert.deepEqual(warningsOf(...rows), [ABOVE]);
    assert.deepEqual(readInventory(writeXlsx(rows, 'Cameras')).warnings.map(String), [ABOVE]);
  });

  it('is named if it lies beyond the columns that are read', () => {
    const wide = (first, second, last) => [first, second, ...Array(200).fill(''), last];
    const bytes = writeXlsx([wide('number', 'name', 'ptz'), wide(1, 'Gate', 'no')], 'Cameras');
    assert.deepEqual(readInventory(bytes).warnings.map(String), [
      'The columns after GR are not read, though GU has a value.',
    ]);
  });
});

describe('the words of an inventory', () => {
  it('take doors for the names only where no column is called name', () => {
    assert.deepEqual(read('Nummer;Tür;Name', '1;Hatch;Yard').list.cameras, [{ number: 1, name: 'Yard' }]);
    assert.deepEqual(read('Nr;Tür', 'Nummer;Name', '1;Yard').list.cameras, [{ number: 1, name: 'Yard' }]);
    assert.throws(() => read('Nr;Tür;Kontakt', '1;Hatch;40'), /which column has the global numbers/);
    assert.throws(() => read('Nr;Kamera;Tür', '1;Yard;Hatch'), /"number" and "name"/);
  });

  it('leave the name of a camera with details to the gateway', () => {
    assert.deepEqual(warningsOf('number,name,ptz', '1,,no', '2,,'), ['These rows give their device no name: 3.']);
  });

  it('put a global number before a running one', () => {
    for (const heading of ['Global No', 'Global-Nr.', 'Globale Kamera-Nr.', 'Global camera number'])
      assert.deepEqual(read(`Nr;Name;${heading}`, '1;Gate;101').list.cameras, [{ number: 101, name: 'Gate' }]);
  });

  it('do not pass an input or output off as video', () => {
    for (const type of ['Eingang', 'Ausgang', 'Input', 'digital output'])
      assert.throws(() => read('type;number;name', `${type};1;Door`), /is no type\. For a digital .* write contact/);
  });
});

describe('a filter for one value', () => {
  it('refuses a list of names, as it does a list of numbers', () => {
    const inventory = new Inventory(read('number,name', '1,Gate', '2,Yard').list);
    const compile = (value) =>
      compileFilter(
        resolveSelector({ action: '', filters: [{ param: 'Camera', op: 'eq', value }] }, inventory, {
          catalog: Catalog.builtIn,
          product: 'gevisoft',
        }).filters[0],
      );
    assert.throws(() => compile(['Gate', 'Yard']), /takes one value/);
    assert.equal(compile(['Yard'])(2), true);
  });
});

describe('a watchlist', () => {
  it('names a plate above the header apart from a title', () => {
    const { permits, warnings } = readWatchlist(Buffer.from('Staff 2026\nB-AB 12\nKennzeichen\nM-X 1'));
    assert.deepEqual([permits, String(warnings[0]), warnings.length], [[{ plate: 'M-X 1' }], ABOVE, 2]);
    assert.match(String(warnings[1]), /not used: "Staff 2026"\. /);
  });
});
