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
  const args = Object.entries(params).map(([given, written], index) => {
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
    if (positionOfKey(key) === index) return text;
    if (!isParamName(key) || positionOfKey(key) !== undefined) {
      throw new GeviError('BAD_EDIT', EDIT_TEXTS.namelessParam({ param: quoted(key) }));
    }
    return `${nameInText(given, names, signature)}: ${text}`;
  });
  return `@ ${signature.name} (${args.join(', ')})`;
}
