import { GeviError } from '../common/errors';
import { quoted } from '../common/wording';
import { isActionName } from './syntax';
import { TEXTS } from './texts';

/** Reads `"Pan*, CrossSwitch"` into lower-case patterns. Empty text stands for every action. */
export function parseNamePatterns(text: string): string[] {
  if (text.trim() === '') return ['*'];
  const patterns = text.split(',').flatMap((pattern) => pattern.trim() || []);
  const invalid = patterns.length === 0 ? text : patterns.find((name) => !isActionName(name.replaceAll('*', 'x')));
  if (invalid !== undefined) {
    throw new GeviError('BAD_SETTINGS', TEXTS.badPattern({ name: quoted(invalid) }));
  }
  return [...new Set(patterns.map((pattern) => pattern.toLowerCase()))];
}

/** Both in lower case. No regular expression, whose backtracking a long name from a peer could drive. */
export function matchesPattern(name: string, pattern: string): boolean {
  const [head = '', ...parts] = pattern.split('*');
  const tail = parts.pop();
  if (tail === undefined) return name === head;
  if (!name.startsWith(head)) return false;
  let from = head.length;
  for (const part of parts) {
    const found = name.indexOf(part, from);
    if (found < 0) return false;
    from = found + part.length;
  }
  return name.length - tail.length >= from && name.endsWith(tail);
}
