import { escapeMarkup } from '../../common/markup';
import { columnLetter, type Cell } from '../../common/table';
import { inChunks } from '../chunks';
import { chartXml, drawingXml } from './xlsx-chart';
import { fflate } from './xlsx-package';

const FORMATS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${FORMATS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${FORMATS}/officeDocument/2006/relationships`;
const STYLE = { number: 0, text: 1, heading: 2 };
const WIDEST_COLUMN = 70;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
/** Fixed, so that the same rows give the same bytes. */
const MODIFIED = new Date(2000, 0, 1);

/** The format 49 is "text": what is typed into such a cell stays as typed. */
const STYLES = `<styleSheet ${MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0"/><xf numFmtId="49" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" applyFont="1"/></cellXfs>
</styleSheet>`;

export interface Sheet {
  name: string;
  columns: { width: number; style?: number }[];
  /** The first is the header. They are read once. */
  rows: Iterable<Cell[]>;
  /** For a bar chart of the first two columns: how many rows follow the header. */
  chartRows?: number;
}

/** A part's path, its XML, and the end of its content type unless it has the default one. */
type Part = [path: string, xml: Iterable<string>, type?: string];

/** Their ids are r1, r2 and so on. */
function relationships(...targets: [type: string, target: string][]): string[] {
  const items = targets.map(
    ([type, target], at) => `<Relationship Id="r${at + 1}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return [`<Relationships xmlns="${FORMATS}/package/2006/relationships">${items.join('')}</Relationships>`];
}

function contentTypes(parts: Part[]): string[] {
  const overrides = parts.map(([path, , type]) =>
    type
      ? `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.${type}+xml"/>`
      : '',
  );
  const rels = '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>';
  return [`<Types xmlns="${FORMATS}/package/2006/content-types">${rels}${overrides.join('')}</Types>`];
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

function* sheetXml({ columns, rows, chartRows }: Sheet): Generator<string> {
  const widths = columns.map(
    ({ width, style = STYLE.number }, at) =>
      `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1" style="${style}"/>`,
  );
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  yield `<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews>
<cols>${widths.join('')}</cols><sheetData>`;
  let row = 0;
  for (const cells of rows) {
    const style = ++row === 1 ? STYLE.heading : STYLE.text;
    yield `<row r="${row}">${cells.map((cell, column) => cellXml(cell, `${columnLetter(column)}${row}`, style)).join('')}</row>`;
  }
  const drawing = chartRows ? `<drawing xmlns:r="${RELATIONSHIPS}" r:id="r1"/>` : '';
  yield `</sheetData>\n<autoFilter ref="A1:${columnLetter(columns.length - 1)}${row}"/>${drawing}</worksheet>`;
}

function sheetParts(sheet: Sheet, number: number): Part[] {
  const own: Part = [`xl/worksheets/sheet${number}.xml`, sheetXml(sheet), 'spreadsheetml.worksheet'];
  if (!sheet.chartRows) return [own];
  const [drawing, chart] = [`drawings/drawing${number}.xml`, `charts/chart${number}.xml`];
  return [
    own,
    [`xl/worksheets/_rels/sheet${number}.xml.rels`, relationships(['drawing', `../${drawing}`])],
    [`xl/${drawing}`, [drawingXml(sheet.columns.length + 1)], 'drawing'],
    [`xl/drawings/_rels/drawing${number}.xml.rels`, relationships(['chart', `../${chart}`])],
    [`xl/${chart}`, [chartXml(sheet.name, sheet.chartRows)], 'drawingml.chart'],
  ];
}

function partsOf(sheets: Sheet[]): Part[] {
  const names = sheets.map(
    ({ name }, at) => `<sheet name="${escapeMarkup(name)}" sheetId="${at + 1}" r:id="r${at + 1}"/>`,
  );
  const workbook = `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><sheets>${names.join('')}</sheets></workbook>`;
  const targets = sheets.map((_, at): [string, string] => ['worksheet', `worksheets/sheet${at + 1}.xml`]);
  const parts: Part[] = [
    ['_rels/.rels', relationships(['officeDocument', 'xl/workbook.xml'])],
    ['xl/workbook.xml', [workbook], 'spreadsheetml.sheet.main'],
    ['xl/_rels/workbook.xml.rels', relationships(...targets, ['styles', 'styles.xml'])],
    ['xl/styles.xml', [STYLES], 'spreadsheetml.styles'],
    ...sheets.flatMap((sheet, at) => sheetParts(sheet, at + 1)),
  ];
  return [['[Content_Types].xml', contentTypes(parts)], ...parts];
}

/** One sheet, whose first row is the header. */
export function writeXlsx(rows: Cell[][], name: string): Buffer {
  const columns = (rows[0] ?? []).map((_, at) => {
    const longest = rows.reduce((most, cells) => Math.max(most, String(cells[at] ?? '').length), 0);
    const style = rows.some((cells) => typeof cells[at] === 'number') ? STYLE.number : STYLE.text;
    return { width: Math.min(longest + 4, WIDEST_COLUMN), style };
  });
  const files = partsOf([{ name, columns, rows }]).map(([path, xml]): [string, Buffer] => [
    path,
    Buffer.from(DECLARATION + [...xml].join('')),
  ]);
  return Buffer.from(fflate().zipSync(Object.fromEntries(files), { mtime: MODIFIED }));
}

/** A workbook in pieces, for sheets whose XML is too large to hold. Some pieces are empty. */
export function* streamXlsx(sheets: Sheet[]): Generator<Buffer> {
  const { Zip, ZipDeflate } = fflate();
  const packed: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    packed.push(piece);
  });
  for (const [path, xml] of partsOf(sheets)) {
    const file = Object.assign(new ZipDeflate(path, { level: 1 }), { mtime: MODIFIED });
    zip.add(file);
    file.push(Buffer.from(DECLARATION));
    for (const chunk of inChunks(xml)) {
      file.push(chunk);
      yield Buffer.concat(packed.splice(0));
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield Buffer.concat(packed);
}
