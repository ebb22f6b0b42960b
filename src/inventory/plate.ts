// How a number plate that a camera has read is compared with a listed one.

export const LONGEST_PLATE = 32;

export interface Plate {
  /** Upper case, and only letters, digits and the two wildcards. */
  signs: string;
  /** The same without accents, sign for sign. */
  key: string;
  /** Bit n is set where a space or hyphen stood before sign n. */
  gaps: number;
}

const hasGap = ({ gaps }: Plate, at: number): boolean => at < LONGEST_PLATE && ((gaps >>> at) & 1) === 1;

export function plateOf(text: string): Plate {
  const groups = text
    .normalize('NFKC')
    .toUpperCase()
    .split(/[^\p{L}\p{N}*?]+/u);
  let [signs, gaps] = ['', 0];
  for (const group of groups) {
    if (signs !== '' && group !== '' && signs.length < LONGEST_PLATE) gaps |= 1 << signs.length;
    signs += group;
  }
  return { signs, gaps, key: signs.replace(/\p{Script=Latin}/gu, (letter) => withoutAccent(letter)) };
}

function withoutAccent(letter: string): string {
  if (letter <= 'Z' || letter.length > 1) return letter;
  return letter.normalize('NFD').charAt(0);
}

/** A camera may write `_`, `#` or `.` for what it could not read. Such a sign is a gap only where the list has one. */
export function isReadWhole(text: string, listed: Plate): boolean {
  const marked = text.normalize('NFKC').replace(/[^\p{L}\p{M}\p{N}\p{Pd}\p{Cf}\p{Cc}\s*?]/gu, '_');
  if (!marked.includes('_')) return true;
  if (/(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/u.test(marked)) return false;
  return /[*?]/.test(listed.key) || plateOf(text).gaps === listed.gaps;
}

/** No regular expression, whose backtracking a plate from a peer could drive. */
function fitsRoughly(key: string, pattern: string): boolean {
  let [at, patternAt, starAt, starTaken] = [0, 0, -1, 0];
  while (at < key.length) {
    if (pattern[patternAt] === '*') [starAt, starTaken] = [patternAt++, at];
    else if (pattern[patternAt] === '?' || pattern[patternAt] === key[at]) [at, patternAt] = [at + 1, patternAt + 1];
    else if (starAt >= 0) [at, patternAt] = [++starTaken, starAt + 1];
    else return false;
  }
  return /^\**$/.test(pattern.slice(patternAt));
}

/** What has been seen so far in one run of letters, or of digits. All three together are a contradiction. */
const [READ_GAP, LISTED_GAP, DIFFERENCE] = [1, 2, 4];
const CONTRADICTION = READ_GAP | LISTED_GAP | DIFFERENCE;

/**
 * Where both plates divide a run of letters or of digits, they must divide it alike: `K-AB 123` is not `KA-B 123`, but
 * either may be `KAB123`. A camera may miss an accent, but does not add one: `TOL` may be `TÖL`, while `BÖ` is not `BO`.
 */
export function isSamePlate(read: Plate, listed: Plate): boolean {
  if (!fitsRoughly(read.key, listed.key)) return false;
  const isDigit = (at: number): boolean => /\d/.test(read.signs.charAt(at));
  const tried = new Set<string>();

  /** `from` is the listed sign that stood for the read sign before `at`. Stars between it and `to` stand for nothing. */
  const seenAt = (at: number, from: number, to: number, seen: number): number => {
    if (at === 0 || isDigit(at) !== isDigit(at - 1)) return 0;
    let isListed = false;
    for (let sign = from + 1; sign <= to; sign++) isListed ||= hasGap(listed, sign);
    const isRead = hasGap(read, at);
    const isFree = !isListed && listed.signs.slice(from, to + 1).includes('*');
    return (
      seen | (isRead ? READ_GAP : 0) | (isListed ? LISTED_GAP : 0) | (isRead !== isListed && !isFree ? DIFFERENCE : 0)
    );
  };

  const fitsFrom = (at: number, from: number, seen: number): boolean => {
    const state = `${at} ${from} ${seen}`;
    if (seen === CONTRADICTION || tried.has(state)) return false;
    tried.add(state);
    if (at === read.signs.length) return /^\**$/.test(listed.signs.slice(from + 1));
    for (let to = listed.signs[from] === '*' ? from : from + 1; to < listed.signs.length; to++) {
      const sign = listed.signs.charAt(to);
      const isAlike = [sign, listed.key[to]].includes(read.signs[at]) || sign === '?' || sign === '*';
      if (isAlike && fitsFrom(at + 1, to, seenAt(at, from, to, seen))) return true;
      if (sign !== '*') break;
    }
    return false;
  };
  return fitsFrom(0, -1, 0);
}
