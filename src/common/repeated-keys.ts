import type { Message } from './messages';
import { ITEMS_SHOWN, quoted } from './wording';
import { TEXTS } from './texts';

/** The index of the quote that closes the string opened at `start`. */
function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at;
}

/** Warns of the first few keys that an object has twice, since `JSON.parse` keeps only the last. `json` must be valid. */
export function repeatedKeys(json: string): Message[] {
  const warnings: Message[] = [];
  const openObjects: Set<string>[] = [];
  let [line, start, end] = [1, 0, 0];
  for (let at = 0; at < json.length && warnings.length < ITEMS_SHOWN; at++) {
    const character = json[at];
    if (character === '"') [start, end] = [at, (at = endOfString(json, at))];
    else if (character === '\n') line++;
    else if (character === '{') openObjects.push(new Set());
    else if (character === '}') openObjects.pop();
    else if (character === ':') {
      const key = JSON.parse(json.slice(start, end + 1)) as string;
      if (openObjects.at(-1)?.has(key)) warnings.push(TEXTS.repeatedKey({ key: quoted(key), line }));
      openObjects.at(-1)?.add(key);
    }
  }
  return warnings;
}
