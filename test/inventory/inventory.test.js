const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { readInventory } = require('#src/inventory/read-inventory');
const { fakeSite, INVENTORY_PATH } = require('../support/fake-site');
const { tempFile } = require('../support/lifecycle');
const { openSite } = require('../support/links');
const { runGevi } = require('../support/processes');
const { SAVED_FORMS } = require('../support/saved-forms');

const read = (text) => readInventory(Buffer.from(text));
const CLEAN = {
  cameras: [
    { number: 1, name: 'Entrance', location: 'Hall, east', ptz: false },
    { number: 2, name: 'Tür Süd', location: 'Hall', ptz: true, channel: 12 },
    { number: 101028, name: 'Yard', location: 'Outside', ptz: true },
  ],
  monitors: [
    { number: 1, name: 'Desk', location: 'Lodge' },
    { number: 2, name: 'Wall', location: 'Lodge' },
  ],
  contacts: [{ number: 3, name: 'Side door', location: 'Hall' }],
  presets: [
    { number: 4, name: 'Gate', camera: 101028 },
    { number: 1, name: 'Overview' },
  ],
};
const GERMAN = `sep=;
"Kameraliste; Stand 2026, 12" Rack";;
;;;
NAME ; Typ;Nummer;Standort;PTZ;Kanal;Kamera;
Entrance;Kamera;1;Hall, east;nein;;
Tür  Süd ;KAMERA;2,0;Hall;x;12.0;

Yard;kamera;101028.0;Outside;WAHR;;
;;;;;;
NAME ; Typ;Nummer;Standort;PTZ;Kanal;Kamera;
Desk;Monitor;="001";Lodge
Wall;Monitor;2;Lodge;;;
Wall;Monitor;2;Lodge;;;
Side door;Kontakt;3;Hall;;;
Gate;Festposition;4;;;;101 028
Overview;Preset;1;;;;
`;

describe('an inventory file', () => {
  it('is printed by gevi inventory as it is understood', async () => {
    const { code, stdout, stderr } = await runGevi('inventory', INVENTORY_PATH);
    assert.deepEqual([code, JSON.parse(stdout), stderr], [0, CLEAN, '']);
  });

  for (const [form, save] of Object.entries(SAVED_FORMS)) {
    it(`gives the same from a German spreadsheet saved as ${form}`, () => {
      for (const text of [GERMAN, GERMAN.replaceAll(';', '\t')])
        assert.deepEqual(readInventory(save(text)), { list: CLEAN, snapshots: new Map(), warnings: [] });
    });
  }

  it('may end its lines with CR alone', () => {
    assert.deepEqual(read(readFileSync(INVENTORY_PATH, 'utf8').replaceAll('\n', '\r')).list, CLEAN);
  });

  it('lists cameras where it has no type column, or the kind that its number column is named after', () => {
    const one = [{ number: 7, name: 'A' }];
    assert.deepEqual(
      [
        read('Nr.;Name\n7;A').list.cameras,
        read('Kamera;Name\n7;A').list.cameras,
        read('Monitor,Name\n7,A').list.monitors,
      ],
      [one, one, one],
    );
  });

  it('warns of repeated names, names that are numbers, and unused columns', () => {
    assert.deepEqual(read('number,name,locaton\n1,Gate\n2,GATE\n3,7').warnings.map(String), [
      'These columns are not used: "locaton".',
      'Row 4: the name "7" is read as a number wherever it is used.',
      'Rows 2, 3 have the same name "Gate", so it cannot be used.',
    ]);
  });

  const faults = [
    ['title\n\nnumber;name\n1;A\n101.028;B', /^Row 5: the number "101.028" may have decimals or a thousands separator/],
    ['number,name\n1.5,A\n1.01E+05,B\n,C', /Row 2: .*"1.5".*\nRow 3: .*\nRow 4: the number is empty/],
    ['type,number,name\nkamra,1,A', /Row 2: "kamra" is no type. Did you mean "kamera"/],
    ['type,number,name\n,1,A', /Row 2: the type is empty/],
    ['number,name\n1,A\n1,B', /Row 3: camera 1 is in row 2 too/],
    ['number,name\n1,Hall, east', /Row 2: it has more cells than the header/],
    ['number,name,ptz\n1,A,maybe', /Row 2: ptz is "maybe"/],
    ['number,name\n1,A\n2,"B\n3,C', /Row 3: a quote is never closed/],
    ['type,number,name,camera\ncamera,1,Yard,\npreset,1,A,Yrd', /Row 3: .*Did you mean "Yard"/],
    ['type,number,name\npreset,256,A', /Row 2: a preset has a number from 1 to 255/],
    ['number,nummer,name\n1,2,A', /Row 1: the columns "number" and "nummer" mean the same/],
    ['Kamera,Monitor,Name\n1,2,A', /Row 1: it is not clear which column/],
    ['1,A\n2,B', /no header row/],
    ['PK\x03\x04', /spreadsheet is damaged/],
  ];
  for (const [text, message] of faults)
    it(`is refused with ${message}`, () => assert.throws(() => read(text), { code: 'BAD_FILE', message }));

  it('may have 100,000 rows and no more', () => {
    const text = `number,name\n${Array.from({ length: 100_000 }, (_, at) => `${at},c${at}`).join('\n')}`;
    assert.equal(read(text).list.cameras.length, 100_000);
    assert.throws(() => read(`${text}\n100000,x`), { code: 'LIMIT_EXCEEDED', message: /100,000/ });
  });
});

describe('names', () => {
  it('match in any case, suggest the nearest, and leave numbers free', () => {
    const { inventory } = fakeSite().site;
    assert.deepEqual(
      [inventory.numberOf('camera', ' tür  SÜD'.normalize('NFD')), inventory.numberOf('camera', 999)],
      [2, 999],
    );
    assert.deepEqual([inventory.presetNumber(101028, 'gate'), inventory.presetNumber(2, 'overview')], [4, 1]);
    assert.throws(() => inventory.numberOf('camera', 'Entrence'), {
      code: 'UNKNOWN_NAME',
      message: /Did you mean "Entrance"/,
    });
    assert.throws(() => inventory.numberOf('camera', 'Desk'), { code: 'UNKNOWN_NAME' });
    assert.throws(() => inventory.presetNumber(2, 'Gate'), { code: 'UNKNOWN_NAME' });
  });

  it('are an error where two devices share one, and only then', () => {
    const { inventory } = fakeSite({ inventoryFile: tempFile('site.csv', 'number,name\n1,Gate\n2,gate\n3,Yard') }).site;
    assert.equal(inventory.numberOf('camera', 'Yard'), 3);
    assert.throws(() => inventory.numberOf('camera', 'Gate'), { code: 'AMBIGUOUS_NAME', message: /cameras 1, 2/ });
  });

  it('work in commands and in filters', async () => {
    const { site, link } = fakeSite();
    const texts = [
      { name: 'CrossSwitch', params: { VideoInput: 'yard', VideoOutput: 'Wall' } },
      'CloseContact("Side door")',
    ].map((action) => site.traffic.prepare(action).text);
    assert.deepEqual(texts, ['CrossSwitch(101028,2,0)', 'CloseContact(3)']);
    const heard = [];
    site.listen({ action: '', filters: [{ param: 'videoinput', op: 'in', value: 'Yard, 5' }] }, ({ action }) =>
      heard.push(action.args[0]),
    );
    for (const camera of [1, 5, 101028]) link.push(`CrossSwitch(${camera},1,0)`);
    assert.deepEqual(heard, [5, 101028]);
  });

  it('from the file win over those of the link, and numbers that are heard join them', () => {
    const { site, link } = fakeSite();
    site.inventory.mergeListing({
      cameras: [
        { number: 1, name: 'Cam 1', channel: 9 },
        { number: 5, name: 'Roof' },
      ],
      monitors: [],
    });
    link.push('PanStop(77)');
    assert.deepEqual(
      site.inventory.list('camera').map(({ number, name, channel }) => `${number} ${name} ${channel}`),
      ['1 Entrance 9', '2 Tür Süd 12', '5 Roof undefined', '77  undefined', '101028 Yard undefined'],
    );
  });

  it('fail with the cause when the file is broken, while numbers go on working', async () => {
    const site = await openSite({ transport: 'simulator', inventoryFile: tempFile('site.csv', 'number,name\nx,Gate') });
    assert.throws(() => site.inventory.numberOf('camera', 'Gate'), /could not be read.*site\.csv: Row 2/);
    assert.equal((await site.switchboard.apply([{ command: 'switch', camera: 1, monitor: 1 }]))[0].confirmed, true);
  });
});

describe("a contact's camera and preset", () => {
  it('go by number or name, and are left out with a warning where they are unclear', () => {
    const rows = [
      'Kamera;5;Hof;;',
      'Preset;4;Tor;Hof;',
      'Kontakt;1;A;hof;tor',
      'Kontakt;2;B;9;2',
      'Kontakt;3;C;Hoff;',
      'Kontakt;4;D;5;Tür',
    ];
    const { list, warnings } = readInventory(Buffer.from(['Typ;Nummer;Name;Kamera;Preset', ...rows].join('\n')));
    assert.deepEqual(
      list.contacts.map(({ camera, preset }) => [camera, preset]),
      [
        [5, 4],
        [9, 2],
        [undefined, undefined],
        [5, undefined],
      ],
    );
    assert.match(warnings.join(), /Row 6.*Did you mean "Hof".*Row 7.*"Tür"/);
  });
});
