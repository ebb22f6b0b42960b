import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { isSecretName } from '../common/secrets';
import { describe } from '../common/wording';
import { TEXTS } from './texts';
import type { Leaf } from './tree';

export const VALUE_TYPES = ['bool', 'int32', 'int64', 'string', 'string8'] as const;
export type ValueType = (typeof VALUE_TYPES)[number];

const EXPECTED = {
  bool: TEXTS.aBool,
  int32: TEXTS.anInt32,
  int64: TEXTS.anInt64,
  string: TEXTS.aString,
  string8: TEXTS.aString,
};

export function int64Value(whole: bigint): number | string {
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole.toString();
}

function wholeNumber(value: unknown, bits: number): bigint | undefined {
  const isWhole =
    typeof value === 'bigint' ||
    Number.isSafeInteger(value) ||
    (typeof value === 'string' && /^\s*[+-]?\d{1,20}\s*$/.test(value));
  const whole = isWhole ? BigInt(value as bigint | number | string) : undefined;
  return whole !== undefined && BigInt.asIntN(bits, whole) === whole ? whole : undefined;
}

function tryLeaf(name: string, type: ValueType, value: unknown): Leaf | undefined {
  if (type === 'int32' || type === 'int64') {
    const whole = wholeNumber(value, type === 'int32' ? 32 : 64);
    if (whole === undefined) return undefined;
    return type === 'int32' ? { type, name, value: Number(whole) } : { type, name, value: int64Value(whole) };
  }
  if (type !== 'bool') {
    return typeof value === 'string' || Number.isSafeInteger(value) ? { type, name, value: String(value) } : undefined;
  }
  const word =
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
  return /^(true|false|1|0)$/i.test(word) ? { type, name, value: /^(true|1)$/i.test(word) } : undefined;
}

function misfit(name: string, expected: Message, value: unknown): GeviError {
  return new GeviError(
    'BAD_EDIT',
    isSecretName(name) ? TEXTS.wrongSecret({ expected }) : TEXTS.wrongValue({ expected, value: describe(value) }),
  );
}

/** Numbers and booleans may come as text. */
export function leafOfType(name: string, type: ValueType, value: unknown): Leaf {
  const leaf = tryLeaf(name, type, value);
  if (!leaf) throw misfit(name, EXPECTED[type]({ type }), value);
  return leaf;
}

export function inferLeaf(name: string, value: unknown): Leaf {
  if (typeof value === 'boolean') return { type: 'bool', name, value };
  if (typeof value === 'string') return { type: 'string', name, value };
  const leaf = tryLeaf(name, 'int32', value) ?? tryLeaf(name, 'int64', value);
  if (!leaf) throw misfit(name, TEXTS.anyValue(), value);
  return leaf;
}

/** The same entry with another value of its type; `leaf` itself if the value is the same. */
export function withValue(leaf: Leaf, value: unknown): Leaf {
  if (value === leaf.value) return leaf;
  if (leaf.type === 'opaque') {
    throw new GeviError('BAD_EDIT', TEXTS.opaqueChanged({ type: leaf.typeCode }));
  }
  const changed = leafOfType(leaf.name, leaf.type, value);
  if (changed.value === leaf.value) return leaf;
  return leaf.rawName ? { ...changed, rawName: leaf.rawName } : changed;
}
