const assert = require('node:assert/strict');
const { planPaste } = require('#src/inventory/paste/plan');
const { readInventory } = require('#src/inventory/read-inventory');

const BASE = readInventory(
  Buffer.from('type,number,name,location,camera,snapshot\ncamera,5,Gate,North,,http://u:pw@h/\npreset,2,Ramp,,5'),
);

/** As the editor does it: the choices are for the table that the text gave. */
function paste(text, choices) {
  const { shape } = planPaste(BASE, text).preview;
  const { preview, file } = planPaste(BASE, text, { shape, ...choices });
  return { ...preview, problem: preview.problem?.toString(), list: file && readInventory(file).list };
}

describe('pasted rows', () => {
  const DOOR = { number: 5, name: 'Door', camera: 5, preset: 2 };

  for (const text of [
    'number, name, camera, preset\n5, Door, 5, 2',
    'Kontakt;Name;Kamera;Festposition\n5;Door;Gate;Ramp',
    'Doors of the east wing\nNr.\tName\tKamera\tFestposition\tRemark\r\n5\tDoor\t5\t2\t-\r\n',
    'Nr.\tTür\tKamera\tFestposition\n5\tDoor\tGate\t2',
    'camera\t7\t\nmonitor\t2\t\nKontakt;Name;Kamera;Festposition\n5;Door;Gate;2',
  ])
    it(`are contacts, with a camera of the inventory: ${JSON.stringify(text)}`, () => {
      const { list, counts, warnings } = paste(text);
      assert.deepEqual([list, counts, warnings], [{ ...BASE.list, contacts: [DOOR] }, { added: 1 }, []]);
    });

  for (const [text, problem] of [
    ['6,Yard', 'Choose what the rows are.'],
    ['number,name,camera\n6,Desk,5', 'Choose what the rows are.'],
    ['5;Door;Gate', 'Choose what column C holds.'],
    ['contact,5,Door,5,2', 'Choose what the columns D, E hold.'],
    ['Nr;Kontakt;Name\n1;5;Door', 'Choose what column B holds.'],
    ['Nr.\tZugang\tKamera\tAnweisung\n5\tDoor\t5\tCall', 'Choose what column B holds.'],
    ['Nr.\tKamera\tTür\n5\tGate\tDoor', 'Choose what column C holds.'],
    ['name,location\nYard,North', 'Choose the column that has the global numbers.'],
    ['camera\t7\t\n', 'There is no row with a name yet.'],
    ['camera,5,Gate', 'These rows add and change nothing.'],
  ])
    it(`are not used while something is open: ${JSON.stringify(text)}`, () => {
      const found = paste(text);
      assert.deepEqual([found.problem, found.list], [problem, undefined]);
    });

  for (const [text, contact, warnings] of [
    ['Number\tDoor\tCamera\n7\tHatch\t5', {}, []],
    [
      'Nr.\tTür\tKamera\tAnweisung\tÖffner\r\n7\t"Hatch\r\nwest"\t5\t"1. Look \r\n2. Call"\tja',
      { name: 'Hatch west', instruction: '1. Look\n2. Call' },
      ['These columns are not used: "Öffner".'],
    ],
    ['Number\tDoor\tCamera\n7\t\t5', { name: '' }, ['These rows give their device no name: 2.']],
  ])
    it(`are the same doors as in a file: ${JSON.stringify(text)}`, () => {
      for (const found of [paste(text), readInventory(Buffer.from(text))])
        assert.deepEqual(
          [found.list.contacts, found.warnings.map(String)],
          [[{ number: 7, name: 'Hatch', camera: 5, ...contact }], warnings],
        );
    });

  it('warn of a column that is set aside, and of the devices that have no name in the end', () => {
    const { warnings } = paste('5,Gate,no\n6,Yard,no', { kind: 'camera', columns: ['number', 'unused', 'ptz'] });
    assert.deepEqual(warnings.map(String), [
      'These rows give their device no name: 2.',
      'These columns are not used: B.',
    ]);
  });

  it('take the columns and the kind that are chosen, for that table only', () => {
    const choices = { kind: 'contact', columns: ['number', 'name', 'camera', 'preset', 'unused'] };
    assert.deepEqual(paste('5,Door,Gate,2,x', choices).list.contacts, [DOOR]);
    assert.match(paste('5,Door,Gate,2,x', { columns: ['number', 'name', 'name', 'unused', 'unused'] }).problem, /B, C/);
    const { shape } = paste('5,Door,Gate,2,x');
    assert.equal(planPaste(BASE, '6,Yard', { ...choices, shape }).preview.kind, undefined);
  });

  it("take a camera's number before a running one", () => {
    const { list } = paste('Nr. | Kamera-Nr. | Bezeichnung\n1 | 101 | Yard', { kind: 'camera' });
    assert.deepEqual(list.cameras, [...BASE.list.cameras, { number: 101, name: 'Yard' }]);
  });

  it('rename a device only when asked, and leave the rest of its row out until then', () => {
    const text = 'Kamera;Name;Ort\n6;Yard;\n5;Door;South';
    const kept = paste(text);
    assert.deepEqual(kept.list.cameras, [...BASE.list.cameras, { number: 6, name: 'Yard' }]);
    assert.deepEqual(kept.counts, { added: 1, kept: 1 });
    const { list, rows } = paste(text, { rename: true });
    assert.deepEqual(list.cameras[0], { number: 5, name: 'Door', location: 'South' });
    assert.deepEqual(
      [rows[0].line, rows[0].outcome, rows[0].before.map(({ value }) => value)],
      [3, 'renamed', ['Gate', 'North']],
    );
  });

  it('do not rename a device that only the gateway names either', () => {
    const listed = {
      cameras: [
        { number: 6, name: 'Yard' },
        { number: 5, name: 'Old' },
      ],
      monitors: [],
    };
    const { preview } = planPaste({ ...BASE, listed }, 'camera,6,Door\ncamera,5,Gate');
    assert.deepEqual(preview.counts, { kept: 1, same: 1 });
  });

  it('change details without a name, and do not show a stored address', () => {
    const { list, rows } = paste('number,name,ptz,snapshot\n5,,no,http://h/\n3,,');
    assert.deepEqual(list.cameras, [{ number: 5, name: 'Gate', location: 'North', ptz: false }]);
    assert.deepEqual(rows[0].before, [
      { column: 'ptz', value: '' },
      { column: 'snapshot', value: '…' },
    ]);
  });

  it('name the row of a mistake, and leave their text alone', () => {
    const asCameras = (text) => paste(text, { kind: 'camera' });
    assert.deepEqual(asCameras('1,Row 5\n2,Row 5').warnings.map(String), [
      'Rows 1, 2 have the same name "Row 5", so it cannot be used.',
    ]);
    assert.match(asCameras('1,Hall\nRow 5,Yard').problem, /^Row 2: the number "Row 5" is not/);
    assert.equal(asCameras('1;Hall, east').list.cameras[1].name, 'Hall, east');
    assert.throws(() => paste('1,Gate\n2,"Yard'), { message: /^Row 2: a quote is never closed/ });
  });

  describe('over a door', () => {
    const HEAD = 'type,number,name,location,camera,preset,instruction,invert';
    const base = readInventory(
      Buffer.from(`${HEAD}\ncamera,5,Gate\ncamera,6,Yard\ncontact,1,Door,Hall,5,2,Call,x\ncontact,36,Hatch`),
    );
    const [OLD] = base.list.contacts;
    const without = (...keys) => Object.fromEntries(Object.entries(OLD).filter(([key]) => !keys.includes(key)));
    function over(text, more) {
      const { preview, file } = planPaste({ ...base, ...more }, text);
      const [{ outcome, before, instead }] = preview.rows;
      const cells = (list) => Object.fromEntries(list.map(({ column, value }) => [column, value]));
      const [door] = (file ? readInventory(file) : base).list.contacts;
      return { door, outcome, before: cells(before), instead: cells(instead), warnings: preview.warnings.map(String) };
    }

    for (const [column, value] of Object.entries({ location: 'Hall', preset: '2', instruction: 'Call', invert: 'yes' }))
      it(`clear its ${column} with an empty cell, and keep the columns that are not pasted`, () => {
        const expected = { outcome: 'changed', before: { [column]: value }, instead: {}, warnings: [] };
        assert.deepEqual(over(`Kontakt;name;${column}\n1;Door;`), { door: without(column), ...expected });
      });

    it('take its preset with its camera, and say so', () => {
      const { door, warnings } = over('Nr.;Tür;Kamera\n1;Door;-');
      assert.deepEqual(door, without('camera', 'preset'));
      assert.deepEqual(warnings, ['These rows clear the camera of their contact, and so its preset too: 2.']);
    });

    for (const [text, outcome, instead] of [
      ['Nr.;Tür;invert\n1;;x', 'same', { name: 'Door' }],
      ['Nr.;Tür;invert\n1;Door;NC', 'same', { invert: 'yes' }],
      ['Nr.;Tür;Kamera;Festposition\n1;Door;Yard, Gaet;3', 'same', { camera: '5', preset: '2' }],
      ['Nr.;Tür;Kamera;invert\n1;Other;6;', 'kept', { name: 'Door', camera: '5', invert: 'yes' }],
    ])
      it(`show the value that stays: ${JSON.stringify(text)}`, () => {
        const found = over(text);
        assert.deepEqual([found.door, found.outcome, found.before, found.instead], [OLD, outcome, {}, instead]);
      });

    it('name the devices that share a name, since the rows of the result are never seen', () => {
      assert.deepEqual(over('Nr.;Tür\n7;Twin\n8;Twin\n77;Hatch').warnings, [
        'Rows 2, 3 have the same name "Twin", so it cannot be used.',
        'The contacts 77, 36 have the same name "Hatch", so it cannot be used.',
      ]);
    });

    it('warn of a camera number that neither the inventory nor the link lists', () => {
      const text = 'Nr.;Tür;Kamera\n1;Door;6, 999';
      const { door, warnings } = over(text);
      assert.deepEqual(door.cameras, [6, 999]);
      assert.deepEqual(warnings, ['These cameras are not in the inventory, and are used as written: 999 (contact 1).']);
      const listed = { cameras: [{ number: 999, name: 'Far' }], monitors: [] };
      for (const link of [{ listed }, { awaitsListing: true }]) assert.deepEqual(over(text, link).warnings, []);
    });
  });

  it("clear a camera's address, but not its PTZ with a channel list that is silent on that", () => {
    const base = readInventory(Buffer.from('number,name,ptz,snapshot\n5,Gate,no,http://h/'));
    const after = (text) => readInventory(planPaste(base, text).file);
    assert.equal(after('number,name,snapshot\n5,Gate,').snapshots.size, 0);
    assert.deepEqual(after('[{"globalChannelNumber":5,"mediaChannelID":2}]').list.cameras, [
      { number: 5, name: 'Gate', ptz: false, channel: 2 },
    ]);
  });

  it('show what changes first among thousands', () => {
    const rows = Array.from({ length: 5000 }, (_, at) => `camera,${5000 - at},Hall ${at}`);
    const found = paste(rows.join('\n'));
    assert.deepEqual(
      [found.rows[0].line, found.rows.length + found.rowsNotShown, found.list.cameras.length],
      [4996, 5000, 5000],
    );
  });
});
