// The columns of a watchlist file that say when a plate counts.
import { GeviError } from '../common/errors';
import { headingOf, trimCell, withoutTextMark, wordOf, type Row, type Table } from '../common/table';
import { quoted } from '../common/wording';
import { TABLE_TEXTS } from '../files/tables/texts';
import { PLATE_TEXTS as TEXTS } from './plate-texts';
import { mayBeDate, orderIn, readDate, type DateOrder } from './typed-date';
import type { Permit } from './watchlist';
import { isEmptyCell } from './words';

const SUBJECT =
  '(?:valid(?:ity)?|effective|active|permit|access|g(?:ü|ue|u)ltig(?:keits?)?|berechtig(?:t|ungs?)|befristet|zufahrt|zutritt|date|datum|contract|lease|rental|parking|vertrags?|miet|laufzeit|ausweis|genehmigungs?|genehmigt|erlaubt|freigabe|freigegeben|allowed|approved|authori[sz]ed)?';
const UNIT = '(?:date|time|datetime|day|datum|zeit|tag|on|at|am|zum|incl|inclusive|einschl|einschlie(?:ß|ss)lich)?';
const HEADINGS = {
  from: new RegExp(
    `^(?:${SUBJECT}(?:from|since|starts?|begins?|beginn|anfangs?|ab|vo[nm]|seit)|effective|notbefore|firstday|erstertag|arrival|anreise|checkin)${UNIT}$`,
  ),
  until: new RegExp(
    `^(?:${SUBJECT}(?:until|till?|to|thru|through|ende?|ends|expiry|exp|expires?|expiration|bis|ablauf|verfalls?)|l(?:ä|ae)uftab|endet|notafter|lastday|letztertag|departure|abreise|checkout|austritts?|frist|befristung)${UNIT}$`,
  ),
  period: /^(?:validity(?:period)?|period|g(?:ü|ue|u)ltigkeit(?:szeitraum)?|zeitraum|laufzeit)$/,
  year: /^(?:jahr(?:de[rs])?)?(?:park(?:ing)?|zufahrts)?(?:ausweis(?:es)?|genehmigungs?|berechtigungs?|vignetten?|permit|pass|valid(?:ity)?|g(?:ü|ue)ltig(?:keits|im|für)?)(?:jahr|year|(?<=^jahr.*))$/,
};
/** The day on which someone joins the firm, if the column has dates. */
const JOINED = /^(?:(?:firmen)?eintritt(?:sdatum|am)?|(?:date(?:of)?)?(?:hired?|join(?:ed|ing)?)(?:date|on)?)$/;
type Role = keyof typeof HEADINGS;

const OPEN_ENDED = new Set(
  (
    'unlimited permanent indefinite never always none open now na notapplicable furthernotice untilfurthernotice untilrevoked ' +
    'unbefristet unbegrenzt dauerhaft immer nie offen sofort aufwiderruf bisaufwiderruf aufweiteres bisaufweiteres'
  ).split(' '),
);

export interface DateColumn {
  at: number;
  heading: string;
  role: Role;
  order: DateOrder | undefined;
}

export function dateColumnsOf({ header, rows }: Pick<Table, 'header' | 'rows'>): DateColumn[] {
  const columns = header.cells.flatMap((heading, at): DateColumn | [] => {
    const word = headingOf(heading);
    const isJoining = JOINED.test(word) && rows.some(({ cells }) => mayBeDate(trimCell(cells[at] ?? '')));
    const role = isJoining ? 'from' : (Object.keys(HEADINGS) as Role[]).find((each) => HEADINGS[each].test(word));
    return role ? { at, heading: trimCell(heading), role, order: orderIn(heading) } : [];
  });
  // Beside an end, a year is that of the issue.
  const hasEnd = columns.some(({ role }) => role === 'until' || role === 'period');
  return columns.filter(({ role }) => role !== 'year' || !hasEnd);
}

export const isOpen = (text: string): boolean => isEmptyCell(text) || OPEN_ENDED.has(wordOf(text));

/** A period is `A - B`, `ab A` or `until B`. A single date in it could be either end. */
function endsIn(cell: string, role: Role): { from?: string; until?: string } {
  if (isOpen(cell)) return {};
  if (role === 'year') {
    const [, year] = /^(20\d\d)(?:[.,]0+)?$/.exec(cell) ?? [];
    if (!year) throw new GeviError('BAD_FILE', TEXTS.noYear({ cell: quoted(cell) }));
    return { from: `${year}-01-01`, until: `${year}-12-31` };
  }
  if (role !== 'period') return { [role]: cell.replace(role === 'from' ? /^(?:ab|from) /i : /^(?:bis|until) /i, '') };
  const [from = '', until, extra] = cell.split(/(?:^| )(?:-|bis|to|until) |[–—]|(?<=\.\d{4})-/i);
  const start = /^(?:ab|vo[nm]|from) /i;
  if (extra !== undefined || (until === undefined && !start.test(from)))
    throw new GeviError('BAD_FILE', TEXTS.noPeriod({ cell: quoted(cell) }));
  return { from: from.replace(start, '').trim(), until: until?.trim() };
}

/** Every column limits the permit. Throws for a cell that is not clear. */
export function datesIn({ cells, faults, struck }: Row, columns: DateColumn[]): Pick<Permit, 'from' | 'until'> {
  const dates: Pick<Permit, 'from' | 'until'> = {};
  let [startsAtTime, zeroEnd] = [false, ''];
  for (const { at, heading, role, order } of columns) {
    const fault = struck?.has(at) ? TEXTS.cellIsStruck() : faults?.get(at);
    if (fault && !fault.is(TABLE_TEXTS.cellIsDate))
      throw new GeviError('BAD_FILE', TABLE_TEXTS.faultInColumn({ column: quoted(heading), fault }));
    const { from = '', until = '' } = endsIn(withoutTextMark(trimCell(cells[at] ?? '')).replace(/\s+/g, ' '), role);
    const [first, last] = [from, until].map((text) => (isOpen(text) ? undefined : readDate(text, order)));
    if (first) dates.from = Math.max(dates.from ?? -Infinity, first.start);
    if (last) dates.until = Math.min(dates.until ?? Infinity, last.end);
    startsAtTime ||= first?.time === 'other';
    if (last?.time === 'zero') zeroEnd = until;
  }
  // Beside a time of day, 00:00 may be meant as one too.
  if (startsAtTime && zeroEnd) throw new GeviError('BAD_FILE', TEXTS.ambiguousMidnight({ cell: quoted(zeroEnd) }));
  if ((dates.from ?? -Infinity) >= (dates.until ?? Infinity)) throw new GeviError('BAD_FILE', TEXTS.endsBeforeStart());
  return dates;
}
