const assert = require('node:assert/strict');
const fc = require('fast-check');
const { constants, deflateRawSync } = require('node:zlib');
const { zipSync } = require('fflate');
const { readTable } = require('#src/files/tables/read-table');
const { writeXlsx } = require('#src/files/tables/xlsx-writer');
const { readInventory } = require('#src/inventory/read-inventory');
const { text, workbook } = require('../support/workbook');

const RULE = { isHeader: (cells) => cells[0] === 'number', columns: '"number"' };
const HEADER = `<row>${text('number')}${text('name')}</row>`;

/** One packed megabyte is repeated, as packing them all takes seconds. */
function zipOfZeros(name, megabytes) {
  const one = deflateRawSync(Buffer.alloc(2 ** 20), { finishFlush: constants.Z_FULL_FLUSH });
  const packed = Buffer.concat([...Array(megabytes).fill(one), deflateRawSync('')]);
  const zip = Buffer.from(zipSync({ [name]: packed }, { level: 0 }));
  // The method and the unpacked size stand in the file's header and again in the directory.
  for (const method of [8, zip.lastIndexOf('PK\x01\x02') + 10]) {
    zip.writeUInt16LE(8, method);
    zip.writeUInt32LE(megabytes * 2 ** 20, method + 14);
  }
  return zip;
}

describe('an xlsx file', () => {
  it('gives back any text that was written', () => {
    const check = (cell) => {
      const [row] = readTable(
        writeXlsx(
          [
            ['number', 'name'],
            [1, cell],
          ],
          'A',
        ),
        RULE,
      ).rows;
      assert.deepEqual(row.cells, ['1', cell]);
    };
    fc.assert(fc.property(fc.string({ unit: 'binary', minLength: 1 }), check), { examples: [['_x000D_\r\n<&>\0']] });
  });

  it('serves as an inventory, with shared and rich text, formulas, gaps and hidden rows', () => {
    const strings =
      '<si><t>Yard</t></si><si><r><t xml:space="preserve">Tür </t></r><r><t>2</t></r><rPh><t>x</t></rPh></si>';
    const rows = `<row r="1">${text('Site plan', 'B1')}</row><row r="3">${text('number', 'B3')}${text('name', 'D3')}${text('ptz', 'E3')}</row>
      <row r="4" hidden="1"><c r="B4"><v>1.01028E5</v></c><c r="D4" t="s"><v>0</v></c><c r="E4" t="b"><v>1</v></c></row>
      <row r="9"><c r="B9"><f>B4+1</f><v>101029</v></c><c r="D9" t="s"><v>1</v></c></row><row r="10"><c r="B10" s="0"/></row>`;
    const { list } = readInventory(
      workbook({ notes: `<row>${text('x')}</row>`, hidden: HEADER, cameras: rows }, { strings }),
    );
    assert.deepEqual(list.cameras, [
      { number: 101028, name: 'Yard', ptz: true },
      { number: 101029, name: 'Tür 2' },
    ]);
  });

  it('names the cells that do not hold what was typed', () => {
    const styles =
      '<numFmts><numFmt numFmtId="164" formatCode="d/mmm"/></numFmts><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs>';
    const rows = ['<c s="1"><v>45659</v></c>', '<c t="e"><v>#NAME?</v></c>', '<c><f>A1</f></c>'].map(
      (cell) => `<row><c><v>1</v></c>${cell}</row>`,
    );
    assert.throws(
      () => readInventory(workbook({ a: HEADER + rows.join('') }, { styles })),
      /Row 2: .*date.*\nRow 3: .*#NAME.*\nRow 4: .*without a result/,
    );
  });

  it('is refused where it is unclear, damaged or past a limit', function () {
    this.timeout(120_000);
    const whole = workbook({ a: HEADER });
    const refusals = [
      [workbook({ a: HEADER, b: HEADER }), /sheets "a" and "b" both/],
      [whole.subarray(0, whole.length - 40), /damaged/],
      [workbook({ a: `${HEADER}<row>` }), /damaged/],
      [Buffer.from(zipSync({ 'content.xml': Buffer.from('') })), /Save it as .xlsx/],
      [workbook({ a: HEADER + '<row><c><v>1</v></c></row>'.repeat(100_001) }), /limit of 100,000/],
    ];
    const huge = zipOfZeros('xl/workbook.xml', 257);
    for (const [bytes, message] of [...refusals, [huge, /limit of 256 MB/]])
      assert.throws(() => readTable(bytes, RULE), message);
  });
});

describe("a contact's camera that a spreadsheet has turned into a date", () => {
  it('is not taken for a camera number', () => {
    const header = `<row>${['type', 'number', 'name', 'camera'].map((name) => text(name)).join('')}</row>`;
    const row = `<row>${text('contact')}<c><v>3</v></c>${text('Door')}<c s="1"><v>46054</v></c></row>`;
    const styles = '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>';
    const { list, warnings } = readInventory(workbook({ doors: header + row }, { styles }));
    assert.deepEqual(list.contacts, [{ number: 3, name: 'Door' }]);
    assert.match(warnings.join(), /^Row 2: .* is not used: the camera has been turned into a date/);
  });
});
