// What a number format makes of a value. Each function gives nothing where we cannot tell what the cell shows.

/** Literal text, or a sign with a meaning, such as `0` or `yyyy`. */
type Token = { text: string; sign?: undefined } | { sign: string; text?: undefined };

export interface NumberFormat {
  isDate: boolean;
  /** For positive numbers, negative ones, zero and text. */
  sections: Token[][];
}

const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard|am\/pm|a\/p|([dmyhs])\1*|./gis;
const BUILT_IN: [code: string, first: number, last?: number][] = [
  ['0', 1],
  ['0.00', 2],
  ['0', 3],
  ['0.00', 4],
  ['0%', 9, 10],
  ['0E+0', 11],
  ['?/?', 12, 13],
  ['d.m.y', 14, 15],
  ['d.m', 16],
  ['m.y', 17],
  ['h:m', 18, 21],
  ['d.m.y h:m', 22],
  ['h:m', 45, 47],
  // Those of East Asian editions differ by country.
  ['d.m.y h:m', 27, 36],
  ['d.m.y h:m', 50, 58],
];

function tokensOf(piece: string): Token[] {
  if (piece.startsWith('"')) return [{ text: piece.slice(1, -1) }];
  if (piece.startsWith('\\')) return [{ text: piece.slice(1) }];
  if (/^\[(?:h+|m+|s+)\]$/i.test(piece)) return [{ sign: 'h' }];
  if (/^\[[<>=]/.test(piece)) return [{ sign: 'condition' }];
  // Padding, a colour or a locale.
  if (/^[_*[]/.test(piece)) return [];
  if (/^(?:general|standard)$/i.test(piece)) return [{ sign: '@' }];
  return /^(?:[0#?.,%/@e]|[dmyhs]+|am?\/pm?)$/i.test(piece) ? [{ sign: piece.toLowerCase() }] : [{ text: piece }];
}

const has = (tokens: Token[], pattern: RegExp): boolean => tokens.some(({ sign = '' }) => pattern.test(sign));

export function numberFormatOf(id: number, custom?: string): NumberFormat {
  const code = custom ?? BUILT_IN.find(([, first, last = first]) => id >= first && id <= last)?.[0];
  const sections: Token[][] = [[]];
  for (const piece of (code || '@').match(TOKEN) ?? []) {
    if (piece === ';') sections.push([]);
    else sections.at(-1)?.push(...tokensOf(piece));
  }
  return { isDate: has(sections[0] ?? [], /^[dmyhs]/), sections };
}

const filled = (tokens: Token[], value: string): string | undefined =>
  tokens.map(({ sign, text }) => (sign === '@' ? value : (text ?? sign))).join('') || undefined;

export function shownText(text: string, { sections }: NumberFormat): string | undefined {
  const tokens = sections[3] ?? sections.find((each) => has(each, /@/));
  return tokens && text !== '' ? filled(tokens, text) : text;
}

/** Thousands are not divided, and the decimal sign is a point, since both depend on who opens the file. */
export function shownNumber(plain: string, { sections }: NumberFormat): string | undefined {
  const value = Number(plain);
  const own = value < 0 ? sections[1] : value === 0 ? sections[2] : undefined;
  const tokens = own ?? sections[0] ?? [];
  const signs = tokens.map(({ sign }) => sign ?? '').join('');
  if (has(sections.flat(), /condition/) || !/^(?:@|(?:[0#?]|,(?=[0#?]))*(?:\.[0#?]*)?)$/.test(signs)) return undefined;
  if (signs === '@' || signs === '') return filled(tokens, plain);
  const [, decimals = ''] = signs.split('.');
  if (decimals.length > 20 || !(Math.abs(value) < 1e15)) return undefined;
  const [whole = '', fraction = ''] = Math.abs(value).toFixed(decimals.length).split('.');
  let places = signs.replace(/,|\..*/g, '').length;
  let digits = whole === '0' ? '' : whole;
  const shown = tokens.map(({ sign, text }) => {
    if (sign === undefined) return text;
    if (sign === '.') return `${digits}.${fraction.replace(/0+$/, '').padEnd(decimals.lastIndexOf('0') + 1, '0')}`;
    if (sign === ',' || places === 0) return '';
    // The first place takes all the digits that the others have no room for.
    const taken = digits.slice(0, Math.max(0, digits.length - --places));
    digits = digits.slice(taken.length);
    return taken || (sign === '0' ? '0' : '');
  });
  return (value < 0 && !has(own ?? [], /./) ? '-' : '') + shown.join('') || undefined;
}

/** The parts of `2027-12-31 18:00:00` that the format shows. A whole date stays in ISO order. */
export function shownDate(iso: string, { sections: [tokens = []] }: NumberFormat): string | undefined {
  const [year, month, day, time] = iso.split(/[- ]/);
  const [hasYear, hasDay, hasTime] = [/^y/, /^dd?$/, /^[hs]/].map((pattern) => has(tokens, pattern));
  const date = hasDay
    ? hasYear
      ? iso.slice(0, 10)
      : `${day}.${month}.`
    : hasYear && has(tokens, /^m/)
      ? `${month}/${year}`
      : '';
  const parts = [date, hasTime && (date === '' || time !== '00:00:00') ? time : ''].filter(Boolean);
  const lead = tokens
    .slice(
      0,
      tokens.findIndex(({ sign }) => sign),
    )
    .map(({ text }) => text);
  return parts.length > 0 ? lead.join('') + parts.join(' ') : undefined;
}
