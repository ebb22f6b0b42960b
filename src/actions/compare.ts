import { getOwn } from '../common/records';
import type { Dialect } from './format';
import { positionKey, positionOfKey, type Action, type ParamReader, type Value } from './types';

const SHORTEST_CUT_TEXT = 20;

/** What values are compared by, so that `7` equals `"7"` and `true` equals `1`. */
export function valueKey(value: Value): string {
  if (typeof value === 'object') return value === null ? '' : JSON.stringify(value);
  if (value === true || value === 'true') return '1';
  return value === false || value === 'false' ? '0' : String(value);
}

/** Finds a parameter by name in any letter case, or by `argN`. */
export function paramOf({ params }: Action, key: string): Value | undefined {
  const exact = getOwn(params, key);
  if (exact !== undefined) return exact;
  const position = positionOfKey(key);
  if (position !== undefined) return Object.values(params)[position];
  const lower = key.toLowerCase();
  for (const name in params) if (name.toLowerCase() === lower) return params[name];
  return undefined;
}

/** Reads an action's parameters by our names, whatever a site's catalog calls them. */
export function paramReader(action: Action, { catalog, product }: Pick<Dialect, 'catalog' | 'product'>): ParamReader {
  const signature = catalog.find(action.name, product);
  const read: ParamReader = (name) => paramOf(action, signature?.keyOf(name) ?? name);
  if (signature?.params.some(({ local }) => local))
    read.global = (name) => (signature.params[signature.positionOf(name) ?? -1]?.local ? undefined : read(name));
  return read;
}

/** A server with another encoding than ours repeats the other characters as it understood them. */
function asciiPart(text: string): string {
  return text.replace(/[^ -~]|\?/g, '');
}

function alike(sent: Value, heard: Value | undefined): boolean {
  if (heard === undefined) return sent === '' || sent === null;
  const [a, b] = [valueKey(sent), valueKey(heard)];
  const isShortened = b.length >= SHORTEST_CUT_TEXT && a.startsWith(b);
  return a === b || isShortened || (/[^ -~]/.test(a) && asciiPart(a) === asciiPart(b));
}

/** Whether `heard` repeats `sent`. A server may respell an action, change its argument form, add parameters and cut long text. */
export function repeats(heard: Action, sent: Action): boolean {
  if (heard.name !== sent.name && heard.name.toLowerCase() !== sent.name.toLowerCase()) return false;
  return Object.entries(sent.params).every(([key, value], position) => {
    const same = paramOf(heard, key);
    return alike(value, same === undefined ? getOwn(heard.params, positionKey(position)) : same);
  });
}
