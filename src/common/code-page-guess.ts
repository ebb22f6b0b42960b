// Which code page a text is in. Each word is read in each page, and counts against those in which it is no word.
import iconv from 'iconv-lite';

/** The letters beyond ASCII of each language that is written in a page. The first page wins a tie. */
const ALPHABETS = {
  'windows-1252': [
    'äöüßé',
    'àâæçéèêëîïôœùûüÿ',
    'áéíñóúü',
    'áâãàçéêíóôõú',
    'àèéìíòóùúçïü',
    'åæøé',
    'åäöõüšž',
    'áðéíóúýþæö',
  ],
  'windows-1250': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ', 'äöüß', 'çë'],
  'windows-1251': ['абвгдеёжзийклмнопрстуфхцчшщъыьэюяґєіїўђјљњћџѓѕќ'],
};
type Guess = keyof typeof ALPHABETS;

/** Letters and the bytes from 128 on, without the punctuation that all three pages share. */
const WORD = /[A-Za-z\x80\x81\x83\x88\x8a\x8c-\x90\x98\x9a\x9c-\x9f\xa1-\xa5\xa8\xaa\xaf\xb2-\xb4\xb8-\xba\xbc-\xff]+/g;
const MOST_WORDS = 5000;
const SHORTEST_FOREIGN_WORD = 3;

function isWord(text: string, page: Guess): boolean {
  const word = text.toLowerCase().replace(/^[¿¡№€]|(?<=^[cdkm]?m)[²³]$|(?<=^n)[ºª]$|€$|´/g, '');
  const foreign = word.replace(/[a-z]/g, '');
  if (word.length <= 1) return !/[\ufffd\p{Cc}]/u.test(word);
  if (/\p{Ll}(?![A-Z])\p{Lu}/u.test(text)) return false;
  const isAllForeign = foreign === word;
  if (page === 'windows-1251' ? !isAllForeign && foreign !== '' : isAllForeign && word.length >= SHORTEST_FOREIGN_WORD)
    return false;
  // These are French where a few letters follow, and else the Polish ś.
  if (page === 'windows-1252' && /œ(?![uidns])/.test(word)) return false;
  return ALPHABETS[page].some((letters) => Array.from(foreign).every((letter) => letters.includes(letter)));
}

/** `bytes` has one character per byte. There is no doubt where all pages that make sense of it read it alike. */
export function guessCodePage(bytes: string): { codePage: Guess; isDoubtful: boolean } {
  const words = new Set<string>();
  for (const [word] of bytes.matchAll(WORD))
    if (/[\x80-\xff]/.test(word) && words.add(word.slice(0, 100)).size >= MOST_WORDS) break;
  const sample = Buffer.from([...words].join(' '), 'latin1');
  const readingIn = (codePage: Guess): { codePage: Guess; text: string; misfits: number } => {
    const text = iconv.decode(sample, codePage);
    return { codePage, text, misfits: text.split(' ').filter((word) => !isWord(word, codePage)).length };
  };
  const [western, central, cyrillic] = [
    readingIn('windows-1252'),
    readingIn('windows-1250'),
    readingIn('windows-1251'),
  ];
  const { codePage } = [central, cyrillic].reduce(
    (best, other) => (other.misfits < best.misfits ? other : best),
    western,
  );
  const isPlain =
    western.misfits === 0 && western.text === central.text && (cyrillic.misfits > 0 || cyrillic.text === western.text);
  return { codePage, isDoubtful: !isPlain };
}

/** Those of Excel's "CSV (MS-DOS)" and "CSV (Macintosh)". Page 437 has the German letters where 850 has them. */
export type OldCodePage = 'cp850' | 'macintosh';

/** Where these stand in a Windows page, the old pages have letters. So they count as punctuation only in their usual places. */
const PUNCTUATION = /^[„“‘‚«»‹›§°±©•]+|[“”‘’«»‹›°®]+$|(?<=\p{L}{3})[…™]$|[’–—·×\u00a0]/u;

/** In "TôL", "SŸd" or "Mš", a letter has been read in the wrong page. */
const isOddlyWritten = (word: string): boolean =>
  /\p{Lu}(?![a-z])\p{Ll}\p{Lu}|\p{L}(?![A-Z])\p{Lu}\p{Ll}|^[^aeiouy\P{ASCII}]š$/u.test(word);

/** Like `guessCodePage`, for a text file, which may also be in the page of DOS or of the classic Mac OS. */
export function guessFileCodePage(bytes: string): { codePage: Guess | OldCodePage; isDoubtful: boolean } {
  const windows = guessCodePage(bytes);
  const runs = new Set<string>();
  for (const [run] of bytes.matchAll(/[A-Za-z\x80-\xff]{2,}/g))
    if (/[\x80-\xff]/.test(run) && runs.add(run.slice(0, 100)).size >= MOST_WORDS) break;
  const sample = Buffer.from([...runs].join(' '), 'latin1');
  const misfitsIn = (page: Guess | OldCodePage, alphabets: Guess): number => {
    const fits = (run: string): boolean =>
      run.split(PUNCTUATION).every((word) => isWord(word, alphabets) && !isOddlyWritten(word));
    return iconv
      .decode(sample, page)
      .split(' ')
      .filter((run) => !fits(run)).length;
  };
  const inWindows = misfitsIn(windows.codePage, windows.codePage);
  const [inDos, onMac] = [misfitsIn('cp850', 'windows-1252'), misfitsIn('macintosh', 'windows-1252')];
  const hasMacLines = bytes.includes('\r') && !bytes.includes('\n');
  const isGerman = (page: OldCodePage): boolean => runs.size > 0 && /^[a-zäöüßé ]+$/i.test(iconv.decode(sample, page));
  if (hasMacLines && onMac <= Math.min(inWindows, inDos) && isGerman('macintosh'))
    return { codePage: 'macintosh', isDoubtful: true };
  if (Math.min(inDos, onMac) < inWindows) return { codePage: onMac < inDos ? 'macintosh' : 'cp850', isDoubtful: true };
  const isTied = (inDos === inWindows && isGerman('cp850')) || (onMac === inWindows && isGerman('macintosh'));
  return { ...windows, isDoubtful: windows.isDoubtful || isTied };
}
