import { types } from 'node:util';
import { GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { isRecord } from '../common/records';
import { describe, withoutControls } from '../common/wording';
import type { ParamType } from './catalog-schema';
import { isParamName, startsLikeName, valueOfWord } from './syntax';
import { EXPECTED, TEXTS } from './texts';
import { positionKey, type Value } from './types';

/** A value read from text, which is written again exactly as it was spelled. */
export class Spelled {
  constructor(
    readonly value: Value,
    readonly spelling: string,
  ) {}
}

export function unspell(value: unknown): unknown {
  return value instanceof Spelled ? value.value : value;
}

const INTEGER_BITS = { int32: 32, int64: 64, int: 64 } as const;
const DIGITS = /^-?(?:0|[1-9]\d{0,19})$/;
const SINGLE_WORD = /^(?:[A-Za-z_]\w*|0|[1-9]\d{0,14})$/;

function refuse(value: unknown, expected: Message): never {
  throw new GeviError('BAD_ACTION', TEXTS.wrongValue({ expected, value: describe(value) }));
}

function quote(text: string): string {
  return `"${withoutControls(text).replace(/["\\]/g, '\\$&')}"`;
}

function fromText(value: unknown): unknown {
  return typeof value === 'string' ? valueOfWord(value.trim()) : value;
}

function writeInteger(given: unknown, bits: number): string {
  const value = fromText(given);
  const isWhole =
    typeof value === 'bigint' || Number.isSafeInteger(value) || (typeof value === 'string' && DIGITS.test(value));
  if (!isWhole) refuse(given, EXPECTED.wholeNumber());
  const whole = BigInt(value as bigint | number | string);
  if (BigInt.asIntN(bits, whole) !== whole) refuse(given, EXPECTED.fittingNumber({ bits }));
  return whole.toString();
}

function writeNumber(value: number): string {
  if (!Number.isFinite(value)) refuse(value, EXPECTED.finiteNumber());
  // Bare digits beyond 2^53 would be read as an int64.
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? value.toExponential() : String(value);
}

function writeTime(date: Date): string {
  if (Number.isNaN(date.getTime())) refuse(String(date), EXPECTED.date());
  const iso = date.toISOString();
  if (!/^\d/.test(iso)) refuse(iso, EXPECTED.dateInRange());
  return `"${iso.slice(0, 10).replaceAll('-', '/')} ${iso.slice(11, 19)},${iso.slice(20, 23)} GMT+00:00"`;
}

function writeGroup(group: Record<string, unknown>, level: number): string {
  if (level > LIMITS.groupLevels) refuse(group, EXPECTED.shallowGroup({ limit: LIMITS.groupLevels }));
  let length = 0;
  const members = Object.entries(group).map(([name, member], index) => {
    if (!isParamName(name)) refuse(name, EXPECTED.memberName());
    const text = writeUntyped(member, level);
    length += text.length + 1;
    if (length > LIMITS.lineBytes) refuse(group, EXPECTED.shortGroup());
    return name === positionKey(index) && text !== '' ? text : `${name}: ${text}`;
  });
  return members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
}

function writeUntyped(value: unknown, level: number): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') {
    // An int64 beyond 2^53 travels through JSON as a decimal string.
    return DIGITS.test(value) && !Number.isSafeInteger(Number(value)) ? value : quote(value);
  }
  if (typeof value === 'number') return writeNumber(value);
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (types.isDate(value)) return writeTime(value);
  if (isRecord(value)) return writeGroup(value, level + 1);
  return refuse(value, EXPECTED.anyValue());
}

export function writeValue(value: unknown, type: ParamType | undefined): string {
  if (value instanceof Spelled)
    return startsLikeName(value.spelling) ? quote(value.spelling) : withoutControls(value.spelling);
  if (value === null) return '';
  switch (type) {
    case 'int32':
    case 'int64':
    case 'int':
      return writeInteger(value, INTEGER_BITS[type]);
    case 'double': {
      const number = fromText(value);
      return typeof number === 'number' ? writeNumber(number) : refuse(value, EXPECTED.number());
    }
    case 'bool': {
      const state = fromText(value);
      return typeof state === 'boolean' || state === 0 || state === 1 ? String(state) : refuse(value, EXPECTED.flag());
    }
    case 'string':
      if (typeof value === 'string') return quote(value);
      if (typeof value === 'number' || typeof value === 'boolean') return quote(String(value));
      return types.isDate(value) ? writeTime(value) : refuse(value, EXPECTED.text());
    case 'id':
      if (value === '') refuse(value, EXPECTED.numberOrName());
      return typeof value === 'string' && DIGITS.test(value.trim()) ? value.trim() : writeUntyped(value, 0);
    case 'word':
      return typeof value === 'string' && SINGLE_WORD.test(value) ? value : writeUntyped(value, 0);
    default:
      return writeUntyped(value, 0);
  }
}
