import { decodeTextFile } from './encodings';
import { GeviError, messageOf } from './errors';
import { excerpt } from './wording';

export function parseJsonFile(bytes: Buffer): unknown {
  const text = decodeTextFile(bytes).trimEnd();
  if (text === '') throw new GeviError('BAD_FILE', 'The file is empty; expected JSON.');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new GeviError('BAD_FILE', `Not valid JSON: ${explain(messageOf(error), text)}. Correct it in an editor.`);
  }
}

function explain(complaint: string, text: string): string {
  const located = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(complaint);
  // The engine's other messages quote the text around the fault, which may be a password.
  if (!located) return excerpt(complaint.replace(/, (\.\.\.)?".*$/s, '').replace(/^".*/s, 'unexpected text'));
  const lines = text.slice(0, Number(located[2])).split(/\r\n?|\n/);
  return `${located[1] ?? ''} at line ${lines.length}, column ${(lines.at(-1) ?? '').length + 1}`;
}
