import { z } from 'zod';
import { issue } from '../../common/issues';
import { TEXTS } from './texts';

const NAMED: Record<string, string> = { crlf: '\r\n', cr: '\r', lf: '\n' };
const ESCAPED: Record<string, string> = { r: '\r', n: '\n', t: '\t', 0: '\0', '\\': '\\' };

function unescapeTerminator(text: string): string {
  const name = text.replace(/[ +]/g, '').toLowerCase();
  if (text === '') return '\r\n';
  if (Object.hasOwn(NAMED, name)) return NAMED[name] ?? text;
  return text.replace(/\\(?:x([\da-f]{2})|([rnt0\\]))/gi, (whole, hex?: string, letter?: string) =>
    hex === undefined ? (ESCAPED[letter ?? ''] ?? whole) : String.fromCharCode(parseInt(hex, 16)),
  );
}

/** `crlf`, `cr`, `lf`, or the characters themselves with escapes such as `\x03`. */
export const terminatorSchema = z
  .string()
  .nullish()
  .transform((text) => unescapeTerminator(text ?? ''))
  .refine((terminator) => /^[^\w "(),\x80-\uffff]{1,8}$/.test(terminator), issue(TEXTS.expectedTerminator()));

/** The setting that stands for these characters. */
export function nameTerminator(terminator: string): string {
  const name = Object.keys(NAMED).find((key) => NAMED[key] === terminator);
  return name ?? terminator.replace(/\p{Cc}/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
