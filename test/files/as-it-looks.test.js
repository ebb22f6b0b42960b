const assert = require('node:assert/strict');
const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { readTable } = require('#src/files/tables/read-table');
const { readInventory } = require('#src/inventory/read-inventory');
const { readMappingSheet } = require('#src/mappings/sheet/sheet-file');
const { rowsOf, workbook } = require('../support/workbook');

const RULE = { isHeader: (cells) => cells.includes('number'), columns: '"number"' };
const sheet = (rows, more) => workbook({ a: rowsOf(...rows) }, more);
const cellsOf = ({ rows }) => rows.map(({ cells }) => cells);
const csv = (...lines) => Buffer.from(lines.join('\n'));

describe('a table is read as it looks', () => {
  it('with a value that is stored twice', () => {
    const twice = (type) => `<c ${type}><v>7</v><is><t>7</t></is></c>`;
    for (const type of ['t="inlineStr"', 't="n"', ''])
      assert.deepEqual(
        readInventory(
          sheet([
            ['number', 'name'],
            [twice(type), 'Gate'],
          ]),
        ).list.cameras,
        [{ number: 7, name: 'Gate' }],
      );
  });

  it('with a camera that is merged over two rows, whatever the merge hides', () => {
    const rows = [
      ['type', 'number', 'name', 'camera'],
      ['contact', '1', 'Door', '7'],
      ['', '2', 'Window', '9'],
      ['contact', '3', 'Roof'],
    ];
    const { list, warnings } = readInventory(sheet(rows, { merges: ['D2:D3', 'A2:A3'] }));
    assert.deepEqual([list.contacts.map(({ camera }) => camera), warnings], [[7, 7, undefined], []]);
  });

  it("with a mapping sheet's server that is merged over two rows", () => {
    const rows = [
      ['caption', 'input', 'server', 'output'],
      ['A', 'X(1)', 'GCORE1', 'Y(1)'],
      ['B', 'X(2)', '', 'Y(2)'],
    ];
    assert.deepEqual(
      cellsOf(readMappingSheet(sheet(rows, { merges: ['C2:C3'] }))).map((cells) => cells[2]),
      ['GCORE1', 'GCORE1'],
    );
  });

  it('with a merged title, wide and tall cells, and a subheading', () => {
    const rows = [
      ['Site'],
      ['type', 'Device'],
      ['', 'number', 'name'],
      ['Hall'],
      ['camera', '1', 'Gate'],
      [''],
      ['camera', '2', 'Yard'],
    ];
    const merges = ['A1:D1', 'A2:A3', 'B2:D2', 'C3:D3', 'A4:D4', 'A5:A6', 'B5:B6', 'C5:D6', 'C7:D7'];
    const table = readTable(sheet(rows, { merges }), RULE);
    assert.deepEqual([table.header.cells, ...cellsOf(table)], [['type', 'number', 'name'], rows[4], rows[6]]);
    assert.match(String(table.warnings), /taken as headings and not read: 4\./);
  });

  it('with a note beside it that is merged down from the header', () => {
    const rows = [
      ['number', 'name', 'Ask the lodge'],
      ['1', 'Gate'],
    ];
    assert.deepEqual(readInventory(sheet(rows, { merges: ['C1:C9'] })).list.cameras, [{ number: 1, name: 'Gate' }]);
  });

  it('with leading zeros from a format, and a warning for what is struck through', () => {
    const styles =
      '<numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts><fonts><font><strike val="0"/></font><font><strike/></font></fonts><cellXfs><xf/><xf numFmtId="164"/><xf fontId="1"/></cellXfs>';
    const table = readTable(
      sheet([['number'], ['<c s="1"><v>42</v></c>'], ['<c s="2"><v>43</v></c>']], { styles }),
      RULE,
    );
    assert.deepEqual(cellsOf(table), [['0042'], ['43']]);
    assert.match(String(table.warnings), /struck-through text, which is read like any other: 3\./);
  });

  it('with a number in scientific form, unless that may be rounded', () => {
    const numberOf = (cell) => readInventory(csv('number;name', `${cell};Gate`)).list.cameras[0].number;
    assert.deepEqual(['4E+00', '4.00E+00', '1,01028E+05', '1.000e1'].map(numberOf), [4, 4, 101028, 10]);
    assert.throws(() => numberOf('1.01E+05'), /may have been rounded/);
    for (const cell of ['4.5E+00', '4E-01']) assert.throws(() => numberOf(cell), /not a whole number/);
  });

  it('with a repeated header that is padded, and a warning for a value past the last column', () => {
    const { list, warnings } = readInventory(
      csv('number,name,,', '1,Gate,,', 'number,name,,', `2,Yard${','.repeat(300)}x`),
    );
    assert.equal(list.cameras.length, 2);
    assert.deepEqual(warnings.map(String), ['The columns after GR are not read, though KP has a value.']);
  });
});

describe('a table that is larger than it looks, on a heap of 128 MB', function () {
  this.timeout(180_000);
  const READ = `
    const { parentPort, workerData: { path, bytes } } = require('node:worker_threads');
    try {
      parentPort.postMessage(require(path).readInventory(Buffer.from(bytes)).list.cameras.length);
    } catch (error) {
      parentPort.postMessage(error.message);
    }`;
  async function outcomeOf(bytes) {
    const workerData = { path: require.resolve('#src/inventory/read-inventory'), bytes };
    const worker = new Worker(READ, { eval: true, workerData, resourceLimits: { maxOldGenerationSizeMb: 128 } });
    return (await once(worker, 'message'))[0];
  }
  const HEADER = rowsOf(['number', 'name']);

  it('is read if its 1,800 rows are padded to 16,384 columns', async () => {
    const lines = ['number,name', ...Array.from({ length: 1800 }, (_, at) => `${at + 1},Camera ${at + 1}`)];
    assert.equal(await outcomeOf(csv(...lines.map((line) => line + ','.repeat(16_382)))), 1800);
  });

  const REFUSED = {
    'one row has millions of cells': [() => csv('number,name', `1,a${','.repeat(3e7)}x`), /longer than 64 KB/],
    'its rows are sparse and wide': [
      () => workbook({ a: HEADER + '<row><c r="GR1"><v>1</v></c></row>'.repeat(20_000) }),
      /2 million cells/,
    ],
    'its cells share one long text': [
      () =>
        workbook(
          { a: HEADER + '<row><c t="s"><v>0</v></c></row>'.repeat(20_000) },
          { strings: `<si><t>${'a b'.repeat(10_000)}</t></si>` },
        ),
      /32 MB of text/,
    ],
    'its merges overlap': [
      () => workbook({ a: HEADER + rowsOf(['1', 'a']).repeat(3000) }, { merges: Array(3000).fill('B2:B9999') }),
      /2 million cells/,
    ],
    'one text has no end': [() => workbook({ a: HEADER + rowsOf(['a'.repeat(2e6)]) }), /larger than 1 MB/],
    'its elements are nested without end': [() => workbook({ a: HEADER + '<a>'.repeat(1000) }), /nested too deeply/],
  };
  for (const [what, [make, message]] of Object.entries(REFUSED))
    it(`is refused if ${what}`, async () => assert.match(await outcomeOf(make()), message));
});
