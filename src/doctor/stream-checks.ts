import { isUtf8 } from 'node:buffer';
import { guessCodePage } from '../common/code-page-guess';
import { isAscii, type Encoding } from '../common/encodings';
import { LineReader } from '../common/line-reader';
import { TelnetFilter } from '../common/telnet-filter';
import type { Finding } from './report';
import { TEXTS, TOPICS } from './texts';

/** One character per byte, without telnet negotiation. */
export function textBytes(stream: Buffer): string {
  return new TelnetFilter().filter(stream).toString('latin1');
}

export function looksBinary(bytes: string): boolean {
  const controls = bytes.replace(/[\t\r\n -\xff]/g, '').length;
  return controls > 3 && controls > bytes.length / 8;
}

/** The line end that the server uses most. */
export function detectTerminator(bytes: string): string | undefined {
  const counts = new Map<string, number>();
  for (const [end] of bytes.matchAll(/\r\n|\n\r|[\r\n]/g)) counts.set(end, (counts.get(end) ?? 0) + 1);
  const usual = [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
  // With no line break at all, whatever follows the last closing parenthesis must be it.
  return usual ?? /\)([^\w "(),\x80-\xff]{1,8})$/.exec(bytes)?.[1];
}

export function linesOf(stream: Buffer, terminator: string | undefined, encoding?: Encoding): string[] {
  const lines: string[] = [];
  const handlers = { line: (text: string) => lines.push(text), overlong: () => lines.push('(> 64 KB)') };
  const reader = new LineReader(handlers, terminator, encoding);
  reader.push(stream);
  // Where lines do end, the rest is a line that the end of the recording cut.
  if (terminator === undefined) reader.push(Buffer.from('\n'));
  return lines;
}

export function checkEncoding(bytes: string): { finding: Finding; encoding?: Encoding } {
  const topic = TOPICS.encoding();
  if (isAscii(bytes)) {
    return {
      finding: { topic, level: 'note', text: TEXTS.allAscii() },
    };
  }
  const guess = guessCodePage(bytes);
  const whole = bytes.replace(/[\x80-\xff]{1,3}$/, '');
  const encoding = !isAscii(whole) && isUtf8(Buffer.from(whole, 'latin1')) ? 'utf-8' : guess.codePage;
  const isGuess = encoding !== 'utf-8' && guess.isDoubtful;
  return {
    finding: {
      topic,
      level: isGuess ? 'note' : 'ok',
      text: TEXTS[isGuess ? 'guessedEncoding' : 'encoding']({ encoding }),
    },
    encoding,
  };
}
