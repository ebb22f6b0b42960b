import { unmaskValue } from '../../actions/masking';
import type { Signature } from '../../actions/signature';
import { keyArguments } from '../../actions/parse';
import { isActionName, isParamName, readSyntax } from '../../actions/syntax';
import { positionOfKey, type Value } from '../../actions/types';
import { Spelled, writeValue } from '../../actions/write-value';
import { GeviError, within } from '../../common/errors';
import { getOwn } from '../../common/records';
import { quoted } from '../../common/wording';
import { isDeepStrictEqual } from 'node:util';
import { maskWithoutValue } from '../json/masks';
import { nameInText } from './stored-names';
import { EDIT_TEXTS } from './texts';

export function spelledParams(text: string, signature: Signature): Record<string, Spelled> {
  return keyArguments(readSyntax(text).args, signature, (value, spelling) => new Spelled(value, spelling));
}

/** `text` with other values and all else as it is, so that an edit that is taken back leaves no trace. */
function withValues(text: string, values: readonly string[]): string | undefined {
  let [result, done] = ['', 0];
  let from = text.indexOf('(');
  for (const [index, { name, spelling }] of readSyntax(text).args.entries()) {
    if (name !== undefined) from = text.indexOf(name, from) + name.length;
    const at = text.indexOf(spelling, from);
    if (at < 0 || spelling === '') return undefined;
    result += text.slice(done, at) + (values[index] ?? '');
    from = done = at + spelling.length;
  }
  return result + text.slice(done);
}

/**
 * An output for a recorder as a `.set` holds it: `@ PanLeft (Comment: "", Camera: 101028)`.
 * `names` are what the setup calls this action's parameters. Values that `earlierText` has too keep their spelling, and its secrets stand in for their masks.
 */
export function storedActionText(
  signature: Signature,
  params: Readonly<Record<string, Value | Spelled>>,
  earlierText: string | undefined,
  names: readonly string[] = [],
): string {
  if (!isActionName(signature.name))
    throw new GeviError('BAD_EDIT', EDIT_TEXTS.badActionName({ name: quoted(signature.name) }));
  const earlier = earlierText === undefined ? {} : spelledParams(earlierText, signature);
  const keys = new Set<string>();
  const values = Object.entries(params).map(([given, written]) => {
    const value = written instanceof Spelled ? written.value : written;
    const key = signature.keyOf(given);
    if (keys.has(key)) throw new GeviError('BAD_EDIT', EDIT_TEXTS.paramTwice({ param: quoted(key) }));
    keys.add(key);
    const old = getOwn(earlier, key);
    const text = within(key, () => {
      const real = unmaskValue(key, value, old?.value);
      if (real === undefined) throw maskWithoutValue();
      if (written instanceof Spelled && isDeepStrictEqual(real, value)) return writeValue(written, undefined);
      if (old && isDeepStrictEqual(old.value, real)) return writeValue(old, undefined);
      return writeValue(real, signature.params[signature.positionOf(key) ?? -1]?.type);
    });
    return { given, key, text };
  });
  const hasSameKeys = earlierText !== undefined && isDeepStrictEqual([...keys], Object.keys(earlier));
  const inPlace = hasSameKeys
    ? withValues(
        earlierText,
        values.map(({ text }) => text),
      )
    : undefined;
  if (inPlace !== undefined) return inPlace;
  const args = values.map(({ given, key, text }, index) => {
    if (positionOfKey(key) === index) return text;
    if (!isParamName(key) || positionOfKey(key) !== undefined) {
      throw new GeviError('BAD_EDIT', EDIT_TEXTS.namelessParam({ param: quoted(key) }));
    }
    return `${nameInText(given, names, signature)}: ${text}`;
  });
  return `@ ${signature.name} (${args.join(', ')})`;
}
