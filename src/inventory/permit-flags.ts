// The columns of a watchlist file that say whether a plate is blocked.
import { GeviError } from '../common/errors';
import { headingOf, trimCell, wordOf, wordTable, type Row, type Table } from '../common/table';
import { quoted } from '../common/wording';
import { TABLE_TEXTS } from '../files/tables/texts';
import { PLATE_TEXTS as TEXTS } from './plate-texts';
import { isEmptyCell } from './words';

/** Each may be a heading, with yes or no below it, or stand in a cell. */
const STATES = wordTable({
  blocked:
    'blocked barred banned denied revoked suspended disabled deactivated inactive invalid expired cancelled canceled terminated deleted locked blacklist blacklisted blocklist denylist notvalid notactive notallowed ' +
    'gesperrt sperre sperrung sperren sperrvermerk sperrliste blockiert inaktiv deaktiviert ungültig ungueltig abgelaufen widerrufen entzogen gekündigt storniert gelöscht ausgeschieden verboten hausverbot nichtgültig nichtaktiv nichtberechtigt',
  active:
    'active enabled valid allowed allow approved granted permitted authorized authorised whitelist allowlist ok ' +
    'aktiv aktiviert gültig gueltig erlaubt berechtigt freigegeben freigabe genehmigt zugelassen',
});
const ANSWERS = wordTable({ yes: 'yes y true 1 x ja j wahr', no: 'no n false 0 nein falsch' });

export interface FlagColumn {
  at: number;
  heading: string;
  /** What yes means in it. */
  role: 'blocked' | 'active' | 'status';
  /** Where others are marked as active, an empty cell may mean no. */
  needsAnswer: boolean;
}

export function answerIn(cell: string): 'yes' | 'no' | undefined {
  if (/^[✓✔☑☒]\ufe0f?$/.test(cell)) return 'yes';
  return cell === '☐' ? 'no' : ANSWERS.get(cell.toLowerCase().replace(/[.,]0+$|[.!]$/, ''));
}

/** In lower case, and with any German ending. */
export const isBlockingWord = (word: string): boolean =>
  [word, word.replace(/(?<=t|ig|iv|en)e[nrs]?$/, '')].some((each) => STATES.get(each) === 'blocked');

/** Such as "gesperrt" or "Blocked since May". */
const saysBlocked = (cell: string): boolean => [cell, /\p{L}+/u.exec(cell)?.[0] ?? ''].map(wordOf).some(isBlockingWord);

export const saysAllowed = (cell: string): boolean => meaningOf(cell, 'active') === 'active';

export function flagColumnsOf({ header, rows }: Pick<Table, 'header' | 'rows'>): FlagColumn[] {
  return header.cells.flatMap((heading, at) => {
    const word = headingOf(heading);
    const isStatus = /^(?:permit|access|zufahrts?|berechtigungs?)?status$/.test(word);
    const role = isStatus ? 'status' : (STATES.get(word) ?? STATES.get(word.replace(/^ist?/, '')));
    if (!role) return [];
    const isMarked = ({ cells }: Row): boolean => meaningOf(trimCell(cells[at] ?? ''), role) === 'active';
    return { at, heading: trimCell(heading), role, needsAnswer: role === 'active' && rows.some(isMarked) };
  });
}

function meaningOf(cell: string, role: FlagColumn['role']): 'blocked' | 'active' | undefined {
  const answer = answerIn(cell);
  if (!answer) return saysBlocked(cell) ? 'blocked' : STATES.get(wordOf(cell));
  // Nobody knows what the status 1 is.
  if (role === 'status') return undefined;
  return (answer === 'yes') === (role === 'active') ? 'active' : 'blocked';
}

/** Throws for a cell that is not clear. */
export function isBlockedIn({ cells, faults, struck }: Row, columns: FlagColumn[]): boolean {
  return columns.some(({ at, heading, role, needsAnswer }) => {
    const [cell, column] = [trimCell(cells[at] ?? ''), quoted(heading)];
    const fault = struck?.has(at) ? TEXTS.cellIsStruck() : faults?.get(at);
    if (fault && !fault.is(TABLE_TEXTS.cellIsDate))
      throw new GeviError('BAD_FILE', TABLE_TEXTS.faultInColumn({ column, fault }));
    if (isEmptyCell(cell) && !needsAnswer) return false;
    const meaning = meaningOf(cell, role);
    if (!meaning) throw new GeviError('BAD_FILE', TEXTS.noFlag({ column, cell: quoted(cell) }).and(TEXTS.markAsInfo()));
    return meaning === 'blocked';
  });
}
