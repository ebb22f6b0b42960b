const { zipSync } = require('fflate');

const text = (value, at = '') => `<c ${at && `r="${at}"`} t="inlineStr"><is><t>${value}</t></is></c>`;

/** Each cell is text, or XML if it starts with `<`. */
const rowsOf = (...rows) =>
  rows
    .map((cells) => `<row>${cells.map((cell) => (cell.startsWith('<') ? cell : text(cell))).join('')}</row>`)
    .join('');

/** Written by hand in the forms that Excel uses, so that the reader is tested against something other than our writer. */
function workbook(sheets, { strings = '', styles = '', merges = [], properties = '', after = '', more = {} } = {}) {
  const names = Object.keys(sheets);
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="http://x/${type}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml': `<x:workbook><x:workbookPr ${properties}/><x:sheets>${names.map((name, at) => `<x:sheet name="${name}" r:id="r${at}" ${name === 'hidden' ? 'state="hidden"' : ''}/>`).join('')}</x:sheets></x:workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => relation(`r${at}`, 'worksheet', `/xl/s${at}.xml`)).join('')}${relation('s', 'sharedStrings', 'strings.xml')}${relation('t', 'styles', 'styles.xml')}</Relationships>`,
    ...more,
    'xl/strings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/s${at}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData><mergeCells>${merges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>${after}</worksheet>`,
      ]),
    ),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(xml)])), { level: 1 }),
  );
}

module.exports = { rowsOf, text, workbook };
