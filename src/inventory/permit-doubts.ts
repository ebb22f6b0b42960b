// What else in a watchlist file may end a permit, though we cannot read it. Such a permit must not open a barrier.
import { GeviError } from '../common/errors';
import type { Message, Phrase } from '../common/messages';
import { columnLetter, headingOf, trimCell, withoutTextMark, wordOf, type Row } from '../common/table';
import { quoted } from '../common/wording';
import type { ReadTable, StrikeRule } from '../files/tables/header';
import { isOpen } from './permit-dates';
import { answerIn, saysAllowed } from './permit-flags';
import { cellName, type Doubt } from './permit-remarks';
import { PLATE_TEXTS as TEXTS } from './plate-texts';
import { isInfo, restrictionIn } from './restrictions';
import { TEXTS as INVENTORY } from './texts';
import { mayBeDate } from './typed-date';
import { isEmptyCell } from './words';

/** Headings of dates that end no permit. */
const HARMLESS =
  /^(?:date|last|zuletzt|letzte)?(?:created|added|issued?|modified|changed|updated|seen|birth|ofbirth|registered|erstell|angelegt|erfass|ausgestellt|ausstellung|eingetragen|geändert|änderung|geburt|erstzulassung|tüv|(?:hu|mot|dob|stand)(?:bis|due)?$)/;
const LIMITING = /valid|expir|g(?:ü|ue)ltig|ablauf|frist|sperr|blocked|verbot|revo[kc]|suspen|a[ck]tiv(?!it)/;
const TIMES =
  /uhrzeit|zeitfenster|wochentag|weekday|duration|^(?:(?:start|end|ankunfts|liefer)?(?:time|zeit)(?:s|en|slot|window)?|tage?|days?|hours|stunden|(?:park|aufenthalts)?dauer|kw|wochen?|weeks?|monate?|months?|jahr|schicht|shift)$/;
const ACCESS =
  /^(?:(?:zufahrt|einfahrt|zutritt|zugang|park)s?)?(?:berechtigung|genehmigung|erlaubnis|erlaubt)?$|^(?:access|permission|entry)(?:allowed|granted)?$/;
const HOLDER =
  /name|fahrer|driver|halter|owner|mitarbeiter|employee|person$|besucher|visitor|mieter|tenant|firma|company/;
const FORMER_PLATE = /^(?:alteskennzeichen|old(?:number)?plate)$/;
const NAMES =
  /name|abteilung|department|firma|company|fahrer|driver|halter|owner|mitarbeiter|employee|person|besucher|visitor|kunde|customer|spedition|mieter|tenant|stra(?:ß|ss)e|street|adresse|address/;

export interface OtherColumn {
  at: number;
  name: Phrase;
  /**
   * `limit` has dates, or a heading about validity or time. `day` has a day as its heading, so an empty cell may mean no.
   * `standing` has a heading such as "waiting list", so only no is clear.
   * `access` may say anything about who gets in. `answers` has yes and no, to a question that we do not know.
   */
  kind: 'limit' | 'day' | 'standing' | 'access' | 'answers' | 'names' | 'text' | 'harmless';
  /** Whether it says whose permit a row is. */
  namesHolder: boolean;
}

const textIn = ({ cells }: Row, at: number): string => withoutTextMark(trimCell(cells[at] ?? ''));
const isDateOrPeriod = (cell: string): boolean =>
  mayBeDate(cell) ||
  cell
    .slice(0, 500)
    .split(/ - |[–—]|(?<=\.\d{4})-/)
    .some((end) => mayBeDate(end.trim()));

function kindOf(heading: string, cells: string[]): OtherColumn['kind'] {
  if (isInfo(heading) || HARMLESS.test(wordOf(heading)) || FORMER_PLATE.test(wordOf(heading))) return 'harmless';
  const areMost = (test: (cell: string) => unknown): boolean =>
    cells.filter(test).length * 2 >= Math.max(1, cells.length);
  const [word, restriction] = [headingOf(heading), restrictionIn(heading)];
  if (restriction === 'standing') return 'standing';
  if (restriction === 'limit' && (/\d/.test(heading) || !LIMITING.test(word))) return 'day';
  if (restriction || LIMITING.test(wordOf(heading)) || TIMES.test(word) || areMost(isDateOrPeriod)) return 'limit';
  if (word !== '' && ACCESS.test(word)) return 'access';
  if (NAMES.test(word)) return 'names';
  // A column of numbers may have a 1 too.
  return cells.length > 0 && cells.every(answerIn) && cells.some((cell) => cell !== '1') ? 'answers' : 'text';
}

/** Those that have a heading or a value. `rows` are the ones with a plate. */
export function otherColumnsOf(header: Row, rows: Row[], used: number[]): OtherColumn[] {
  return header.cells.flatMap((cell, at) => {
    if (used.includes(at)) return [];
    const [heading, cells] = [trimCell(cell), rows.map((row) => textIn(row, at)).filter(Boolean)];
    if (heading === '' && cells.length === 0) return [];
    const name = heading === '' ? INVENTORY.columnWithoutHeading({ letter: columnLetter(at) }) : quoted(heading);
    return {
      at,
      name,
      namesHolder: HOLDER.test(headingOf(heading)),
      kind: kindOf(
        heading,
        cells.filter((text) => !isOpen(text)),
      ),
    };
  });
}

export function doubtInColumns(row: Row, columns: OtherColumn[]): Doubt | undefined {
  const doubts = columns.flatMap(({ at, name, kind }) => {
    const cell = textIn(row, at);
    if (kind === 'harmless' || isInfo(cell) || (kind !== 'day' && isEmptyCell(cell))) return [];
    const restriction = restrictionIn(cell, kind === 'names');
    const isRefused =
      kind === 'access' ? !saysAllowed(cell) : kind === 'standing' && answerIn(cell) !== 'no' && !isOpen(cell);
    if (!restriction && !isRefused && kind !== 'day' && (kind !== 'limit' || isOpen(cell))) return [];
    const problem = TEXTS.mayLimit({ column: name, cell: quoted(cell) }).and(TEXTS.markAsInfo());
    return {
      problem: problem.at(cellName(row.line, at)),
      mayBlock: restriction === 'block' || restriction === 'standing',
    };
  });
  return doubts.find(({ mayBlock }) => mayBlock) ?? doubts[0];
}

/** A line through the holder, the first plate or all the rest may mean the whole row. One through a phone number does not. */
export function doubtInStrikes(row: Row, columns: OtherColumn[], firstPlate?: number): Doubt | undefined {
  if (!row.struck?.size) return undefined;
  const filled = columns.filter(({ at, kind }) => kind !== 'harmless' && !isEmptyCell(textIn(row, at)));
  const struck = filled.filter(({ at }) => row.struck?.has(at));
  const telling = struck.find(({ namesHolder }) => namesHolder || struck.length === filled.length);
  const at = firstPlate !== undefined && row.struck.has(firstPlate) ? firstPlate : telling?.at;
  if (at === undefined) return undefined;
  return { problem: TEXTS.partlyStruck({ cell: quoted(textIn(row, at)) }).at(cellName(row.line, at)), mayBlock: false };
}

export const unknownAnswers = (columns: OtherColumn[]): Message[] =>
  columns
    .filter(({ kind }) => kind === 'answers')
    .map(({ name }) => TEXTS.mayBlock({ column: name }).and(TEXTS.markAsInfo()));

/** A rule that looks only at the dates and flags that we read shows what they say anyway. */
export const unknownRulesOf = ({ strikeRules = [] }: ReadTable, read: number[]): StrikeRule[] =>
  strikeRules.filter(({ columns }) => !columns?.every((column) => read.includes(column)));

export function checkRules({ line }: Row, column: number, rules: StrikeRule[]): void {
  if (rules.some(({ top, bottom, left, right }) => top <= line && line <= bottom && left <= column && column <= right))
    throw new GeviError('BAD_FILE', TEXTS.mayBeStruck());
}
