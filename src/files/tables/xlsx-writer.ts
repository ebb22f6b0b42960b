import { escapeMarkup } from '../../common/markup';
import { columnLetter, type Cell } from '../../common/table';
import { fflate } from './xlsx-package';

const FORMATS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${FORMATS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${FORMATS}/officeDocument/2006/relationships`;
const STYLE = { number: 0, text: 1, heading: 2 };
const WIDEST_COLUMN = 70;

/** The format 49 is "text": what is typed into such a cell stays as typed. */
const STYLES = `<styleSheet ${MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0"/><xf numFmtId="49" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" applyFont="1"/></cellXfs>
</styleSheet>`;

function relationships(targets: Record<string, string>): string {
  const items = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${FORMATS}/package/2006/relationships">${items.join('')}</Relationships>`;
}

function contentTypes(): string {
  const parts = { workbook: 'sheet.main', styles: 'styles', 'worksheets/sheet1': 'worksheet' };
  const overrides = Object.entries(parts).map(
    ([part, type]) =>
      `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const rels = '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>';
  return `<Types xmlns="${FORMATS}/package/2006/content-types">${rels}${overrides.join('')}</Types>`;
}

function cellXml(cell: Cell, reference: string, textStyle: number): string {
  if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
  if (cell === '') return '';
  const text = escapeMarkup(cell).replace(
    /_(?=x[\da-f]{4}_)|(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/giu,
    (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
  return `<c r="${reference}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

function sheetXml(rows: Cell[][]): string {
  const [header = []] = rows;
  const columns = header.map((_, at) => {
    const longest = rows.reduce((most, cells) => Math.max(most, String(cells[at] ?? '').length), 0);
    const style = rows.some((cells) => typeof cells[at] === 'number') ? STYLE.number : STYLE.text;
    return `<col min="${at + 1}" max="${at + 1}" width="${Math.min(longest + 4, WIDEST_COLUMN)}" customWidth="1" style="${style}"/>`;
  });
  const data = rows.map((cells, at) => {
    const style = at === 0 ? STYLE.heading : STYLE.text;
    return `<row r="${at + 1}">${cells.map((cell, column) => cellXml(cell, `${columnLetter(column)}${at + 1}`, style)).join('')}</row>`;
  });
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  return `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews>
<cols>${columns.join('')}</cols><sheetData>${data.join('')}</sheetData>
<autoFilter ref="A1:${columnLetter(header.length - 1)}${rows.length}"/></worksheet>`;
}

/** One sheet, whose first row is the header. The same rows give the same bytes. */
export function writeXlsx(rows: Cell[][], name: string): Buffer {
  const sheet = `<sheet name="${escapeMarkup(name)}" sheetId="1" r:id="worksheet"/>`;
  const parts = {
    '[Content_Types].xml': contentTypes(),
    '_rels/.rels': relationships({ officeDocument: 'xl/workbook.xml' }),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets>${sheet}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/styles.xml': STYLES,
    'xl/worksheets/sheet1.xml': sheetXml(rows),
  };
  const files = Object.entries(parts).map(([path, xml]): [string, Buffer] => [
    path,
    Buffer.from(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`),
  ]);
  return Buffer.from(fflate().zipSync(Object.fromEntries(files), { mtime: new Date(2000, 0, 1) }));
}
