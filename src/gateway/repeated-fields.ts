import type { Message } from '../common/messages';
import { ITEMS_SHOWN, quoted } from '../common/wording';
import { TEXTS } from './texts';

const STRING_OR_BRACE = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g;

/** Warns of fields that one object has twice, of which `JSON.parse` keeps the last. The text must be valid JSON. */
export function repeatedFields(json: string): Message[] {
  const open: Set<string>[] = [];
  const repeated = new Set<string>();
  for (const [token, text = '', colon] of json.matchAll(STRING_OR_BRACE)) {
    if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon && repeated.size < ITEMS_SHOWN) {
      const name = JSON.parse(text) as string;
      if (open.at(-1)?.has(name)) repeated.add(name);
      open.at(-1)?.add(name);
    }
  }
  return [...repeated].map((name) => TEXTS.onlyLastUsed({ name: quoted(name) }));
}

/** The parameters that a query has with more than one value. */
export function repeatedParameters(query: URLSearchParams, names: readonly string[]): string[] {
  return names.filter((name) => new Set(query.getAll(name)).size > 1);
}
