const { parse } = require('csv-parse/sync');
const { Catalog, decodeSet } = require('../..');
const { readMappingSheet, writeMappingSheet } = require('#src/mappings/sheet/sheet-file');
const { BaseMappings } = require('#src/mappings/base-mappings');
const { planSheet } = require('#src/mappings/sheet/from-sheet');
const { carryOut } = require('./mapping-flows');

const sheetOf = (bytes, format = 'csv') =>
  writeMappingSheet(new BaseMappings(decodeSet(bytes).root, Catalog.builtIn), format);

/** An object per row, by the names of the columns. */
const rowsOf = (bytes) => parse(sheetOf(bytes), { bom: true, columns: true });

function csvOf(rows, columns = [...new Set(rows.flatMap(Object.keys))]) {
  const line = (cells) => cells.map((cell = '') => `"${String(cell).replaceAll('"', '""')}"`).join(';');
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))].map(line).join('\r\n');
}

/** `sheet` is a file's bytes or text, or a list of rows. */
function applySheet(base, sheet, options) {
  const table = readMappingSheet(Buffer.from(Array.isArray(sheet) ? csvOf(sheet) : sheet));
  return carryOut(base, (root, catalog) => planSheet(table, root, catalog, options));
}

module.exports = { sheetOf, rowsOf, csvOf, applySheet };
