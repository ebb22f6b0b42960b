// What else in a watchlist file may end a permit, though we cannot read it. Such a permit must not open a barrier.
import { GeviError } from '../common/errors';
import type { Message, Phrase } from '../common/messages';
import { columnLetter, trimCell, withoutTextMark, wordOf, type Row } from '../common/table';
import { quoted } from '../common/wording';
import type { ReadTable, StrikeRule } from '../files/tables/header';
import { isOpen } from './permit-dates';
import { answerIn, saysBlocked } from './permit-flags';
import { PLATE_TEXTS as TEXTS } from './plate-texts';
import { TEXTS as INVENTORY } from './texts';
import { mayBeDate } from './typed-date';

/** Headings of dates that end no permit. */
const HARMLESS =
  /^(?:date|last|zuletzt|letzte)?(?:created|added|issued?|modified|changed|updated|seen|birth|ofbirth|registered|erstell|angelegt|erfass|ausgestellt|ausstellung|eingetragen|geändert|änderung|geburt|erstzulassung|tüv|(?:hu|mot|dob|stand)(?:bis|due)?$)/;
const LIMITING = /valid|expir|g(?:ü|ue)ltig|ablauf|frist|sperr|blocked|verbot|revo[kc]|suspen|a[ck]tiv(?!it)/;
const LIMIT_IN_TEXT = /(?:^|\s)(?:bis(?: zum)?|until|till|expires?|ab|from|[-–]) (\S+(?: \p{L}+ \d{4})?)/giu;

export interface OtherColumn {
  at: number;
  name: Phrase;
  /** `limit` has dates, or a heading about validity. `answers` has yes and no, to a question that we do not know. */
  kind: 'limit' | 'answers' | 'text' | 'harmless';
}

/** The user's word that a column decides nothing. */
export const isInfo = (heading: string): boolean => /\(info\)$/i.test(trimCell(heading));

const textIn = ({ cells }: Row, at: number): string => withoutTextMark(trimCell(cells[at] ?? '')).slice(0, 500);
const isDateOrPeriod = (cell: string): boolean =>
  mayBeDate(cell) || cell.split(/ - |[–—]|(?<=\.\d{4})-/).some((end) => mayBeDate(end.trim()));
const namesLimit = (cell: string): boolean =>
  [...cell.matchAll(LIMIT_IN_TEXT)].some(([, date = '']) => mayBeDate(date.replace(/[.,;!)]$/, '')));

function kindOf(heading: string, cells: string[]): OtherColumn['kind'] {
  if (isInfo(heading) || HARMLESS.test(wordOf(heading))) return 'harmless';
  const areMost = (test: (cell: string) => unknown): boolean =>
    cells.filter(test).length * 2 >= Math.max(1, cells.length);
  if (LIMITING.test(wordOf(heading)) || areMost(isDateOrPeriod)) return 'limit';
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
      kind: kindOf(
        heading,
        cells.filter((text) => !isOpen(text)),
      ),
    };
  });
}

export function checkOtherColumns(row: Row, columns: OtherColumn[]): void {
  for (const { at, name, kind } of columns) {
    const cell = textIn(row, at);
    if (kind === 'harmless' || isOpen(cell)) continue;
    if (kind === 'limit' || saysBlocked(cell) || namesLimit(cell))
      throw new GeviError('BAD_FILE', TEXTS.mayLimit({ column: name, cell: quoted(cell) }).and(TEXTS.markAsInfo()));
  }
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
