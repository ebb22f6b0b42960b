const assert = require('node:assert/strict');
const { readTable } = require('#src/files/tables/read-table');
const { TABLE_TEXTS } = require('#src/files/tables/texts');
const { rowsOf, workbook } = require('../support/workbook');

const REFUSED = null;

function shown(format, value) {
  const code = String(format).replaceAll('"', '&quot;').replaceAll('<', '&lt;');
  const isBuiltIn = typeof format === 'number';
  const styles = `<numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts><cellXfs><xf numFmtId="${isBuiltIn ? format : 164}"/></cellXfs>`;
  const type = typeof value === 'number' ? 'n' : /^\d{4}-/.test(value) ? 'd' : 'str';
  const bytes = workbook({ a: rowsOf(['head'], [`<c t="${type}"><v>${value}</v></c>`]) }, { styles });
  const [{ cells, faults }] = readTable(bytes, { isHeader: () => true, columns: '' }).rows;
  return faults?.get(0).is(TABLE_TEXTS.cellIsDate) === false ? REFUSED : cells[0].trim();
}

describe('a cell with a number format', () => {
  for (const [format, value, expected] of [
    ['dd.mm.yyyy', 46381.385, '2026-12-25'],
    ['dd.mm.yyyy', '2026-12-25T09:14:00', '2026-12-25'],
    [14, 46381.9, '2026-12-25'],
    [22, 46381.75, '2026-12-25 18:00:00'],
    ['[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', 46381.5, '2026-12-25'],
    ['d/m/yy h:mm AM/PM;@', 46381.5, '2026-12-25 12:00:00'],
    ['hh:mm', 46381.5, '12:00:00'],
    ['mmm yy', 46357, '12/2026'],
    [16, 46381, '25.12.'],
    ['dddd', 46381, REFUSED],
    ['"gesperrt ab "dd.mm.yyyy', 46381, 'gesperrt ab 2026-12-25'],
    ['dd.mm.yyyy hh:mm "Uhr"', 46381.5, '2026-12-25 12:00:00'],
    ['"K-LG "000', 7, 'K-LG 007'],
    ['"101"000', 28, '101028'],
    ['00\\-00', 12345, '123-45'],
    ['"Cam "General', 7, 'Cam 7'],
    ['0.00', 1.1, '1.10'],
    ['0.0#', 1.1, '1.1'],
    [1, 27.6, '28'],
    [3, 101028, '101028'],
    ['#,##0_);[Red]\\(#,##0\\)', 1100, '1100'],
    ['"ja";;"nein"', 0, 'nein'],
    ['"K-"@', 'AB 1', 'K-AB 1'],
    ['0.00', 'text', 'text'],
    ['@', 7, '7'],
    [';;;', 46381, REFUSED],
    [';;;', 'text', REFUSED],
    ['[<10]"A"0;0', 7, REFUSED],
    ['0,', 7000, REFUSED],
    [9, 7, REFUSED],
  ])
    it(`${format} gives ${expected ?? 'a fault'} for ${value}`, () => assert.equal(shown(format, value), expected));
});
