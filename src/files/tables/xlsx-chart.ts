import { escapeMarkup } from '../../common/markup';

const FORMATS = 'http://schemas.openxmlformats.org';
const DRAWING = `${FORMATS}/drawingml/2006`;
const NAMESPACES = `xmlns:a="${DRAWING}/main" xmlns:c="${DRAWING}/chart" xmlns:r="${FORMATS}/officeDocument/2006/relationships"`;

/** Places the chart that is related to it as `r1`, from that column on. */
export function drawingXml(column: number): string {
  const corner = (name: string, col: number, row: number): string =>
    `<${name}><col>${col}</col><colOff>0</colOff><row>${row}</row><rowOff>0</rowOff></${name}>`;
  return `<wsDr xmlns="${DRAWING}/spreadsheetDrawing" ${NAMESPACES}><twoCellAnchor>
${corner('from', column, 1)}${corner('to', column + 12, 21)}
<graphicFrame macro=""><nvGraphicFramePr><cNvPr id="2" name="Chart"/><cNvGraphicFramePr/></nvGraphicFramePr>
<xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm>
<a:graphic><a:graphicData uri="${DRAWING}/chart"><c:chart r:id="r1"/></a:graphicData></a:graphic></graphicFrame>
<clientData/></twoCellAnchor></wsDr>`;
}

/** Bars for column B of that many rows below the header, labelled by column A. */
export function chartXml(sheet: string, rows: number): string {
  const formula = (cells: string): string => `<c:f>${escapeMarkup(`'${sheet.replaceAll("'", "''")}'!${cells}`)}</c:f>`;
  const axis = (id: number, side: string, grid = ''): string =>
    `<c:axId val="${id}"/><c:scaling><c:orientation val="minMax"/></c:scaling><c:delete val="0"/><c:axPos val="${side}"/>${grid}<c:tickLblPos val="nextTo"/><c:crossAx val="${3 - id}"/>`;
  return `<c:chartSpace ${NAMESPACES}><c:chart><c:autoTitleDeleted val="0"/><c:plotArea>
<c:barChart><c:barDir val="col"/><c:grouping val="clustered"/><c:varyColors val="0"/>
<c:ser><c:idx val="0"/><c:order val="0"/><c:tx><c:strRef>${formula('$B$1')}</c:strRef></c:tx>
<c:spPr><a:solidFill><a:srgbClr val="35608A"/></a:solidFill></c:spPr>
<c:cat><c:strRef>${formula(`$A$2:$A$${rows + 1}`)}</c:strRef></c:cat>
<c:val><c:numRef>${formula(`$B$2:$B$${rows + 1}`)}</c:numRef></c:val></c:ser>
<c:gapWidth val="40"/><c:axId val="1"/><c:axId val="2"/></c:barChart>
<c:catAx>${axis(1, 'b')}</c:catAx><c:valAx>${axis(2, 'l', '<c:majorGridlines/>')}<c:crossBetween val="between"/></c:valAx>
</c:plotArea></c:chart></c:chartSpace>`;
}
