import { maskParams } from '../../actions/masking';
import type { Signature } from '../../actions/signature';
import { keyArguments } from '../../actions/parse';
import { isActionName, isParamName, readSyntax } from '../../actions/syntax';
import { positionOfKey, type Value } from '../../actions/types';
import { Spelled, writeValue } from '../../actions/write-value';
import { GeviError, within } from '../../common/errors';
import { getOwn } from '../../common/records';
import { isSecretName } from '../../common/secrets';
import { quoted } from '../../common/wording';
import { isDeepStrictEqual } from 'node:util';
import { maskWithoutValue } from '../json/masks';
import { EDIT_TEXTS } from './texts';

function isMaskOf(key: string, value: Value, real: Value): boolean {
  return isDeepStrictEqual(maskParams({ [key]: real }), { [key]: value });
}

function holdsMask(key: string, value: Value): boolean {
  if (typeof value === 'object' && value !== null)
    return Object.entries(value).some(([name, member]) => holdsMask(name, member));
  return isSecretName(key) && isMaskOf(key, value, value);
}

export function spelledParams(text: string, signature: Signature): Record<string, Spelled> {
  return keyArguments(readSyntax(text).args, signature, (value, spelling) => new Spelled(value, spelling));
}

/**
 * An output for a recorder as a `.set` holds it: `@ PanLeft (Comment: "", Camera: 101028)`.
 * Values that `earlierText` has too keep their spelling, and its secrets stand in for their masks.
 */
export function storedActionText(
  signature: Signature,
  params: Readonly<Record<string, Value | Spelled>>,
  earlierText: string | undefined,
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
      if (written instanceof Spelled && !holdsMask(key, value)) return writeValue(written, undefined);
      if (old && (isDeepStrictEqual(old.value, value) || isMaskOf(key, value, old.value)))
        return writeValue(old, undefined);
      if (holdsMask(key, value)) throw maskWithoutValue();
      return writeValue(value, signature.params[signature.positionOf(key) ?? -1]?.type);
    });
    if (positionOfKey(key) === index) return text;
    if (!isParamName(key) || positionOfKey(key) !== undefined) {
      throw new GeviError('BAD_EDIT', EDIT_TEXTS.namelessParam({ param: quoted(key) }));
    }
    return `${key}: ${text}`;
  });
  return `@ ${signature.name} (${args.join(', ')})`;
}
