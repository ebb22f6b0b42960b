// A spreadsheet runs `=1+1` from a CSV file, and turns `007` into 7. An apostrophe in front keeps both as text.
import iconv from 'iconv-lite';

export type SheetFormat = 'csv' | 'xlsx';

const DATE_WORDS = /jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]/giu;
/** As in `1E5`, `2026-03-01T08:00` and `5 pm`. Anywhere else they make a name, such as `T1`. */
const NUMBER_LETTERS = /(?<=\d[.,]?)[et](?=[+-]?\d)|(?<=\d\s*)[ap]m/giu;
/** Files of earlier releases have an apostrophe before such names too. */
const FORMER_NUMBER_LETTERS = /[ap]m|[et]/giu;

function wouldChange(text: string): boolean {
  const bare = text.replace(/^'+/, '');
  const letters = bare === text ? NUMBER_LETTERS : FORMER_NUMBER_LETTERS;
  const looksNumeric = /\d/.test(bare) && !/\p{L}/u.test(bare.replace(DATE_WORDS, '').replace(letters, ''));
  return looksNumeric || /^(?:[=+\-@#\s]|(?:true|false|wahr|falsch)$)/i.test(bare);
}

/** A cell of an xlsx is marked as text, so there only an apostrophe of its own needs another. */
export function guardText(text: string, format: SheetFormat): string {
  return (format === 'csv' || text.startsWith("'")) && wouldChange(text) ? `'${text}` : text;
}

export function unguardText(cell: string): string {
  return cell.startsWith("'") && wouldChange(cell) ? cell.slice(1) : cell;
}

/** Spaces, line ends and the composition of accents do not survive every program. */
export const captionKey = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/[\s\u200b\ufeff\p{Cc}]+/gu, ' ')
    .trim();

/** Those in which spreadsheets save CSV. */
const CODE_PAGES = ['windows-1252', 'windows-1250', 'windows-1251', 'cp850', 'cp852', 'cp866', 'macintosh'];

/** Whether the text was saved in one code page and read in another. Any other difference is the user's edit. */
function isMisread(got: string, had: string): boolean {
  return CODE_PAGES.some((saved) => CODE_PAGES.some((read) => iconv.decode(iconv.encode(had, saved), read) === got));
}

/** Whether `cell` is what a spreadsheet or a lossy encoding makes of `original`. */
export function isMangled(cell: string, original: string, hasCodePage: boolean): boolean {
  if (/^\d+$/.test(original) && cell === original.replace(/^0+(?=\d)/, '')) return true;
  const [got, had] = [Array.from(captionKey(cell)), Array.from(captionKey(original))];
  const isLost = (sign: string): boolean => sign === '?' || sign === '\ufffd';
  const differing = [...got.keys()].filter((at) => got[at] !== had[at]);
  if (got.length !== had.length || differing.some((at) => (had[at] ?? '') <= '\x7f')) return false;
  const changed = differing.filter((at) => !isLost(got[at] ?? ''));
  const pick = (signs: string[]): string => changed.map((at) => signs[at]).join('');
  return changed.length === 0 || (hasCodePage && isMisread(pick(got), pick(had)));
}
