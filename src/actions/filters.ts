import { z } from 'zod';
import { GeviError } from '../common/errors';
import { isList } from '../common/records';
import { choice, field } from '../common/validation';
import { describe } from '../common/wording';
import { valueKey } from './compare';
import { valueOfWord } from './syntax';
import type { Value } from './types';

const scalar = z.union([z.string(), z.number(), z.boolean()]);
type Scalar = z.infer<typeof scalar>;

export const filterSchema = z.object({
  param: z.string().trim().min(1, 'name the parameter to test'),
  op: field(choice(['eq', 'neq', 'in', 'between', 'contains']).default('eq')),
  value: z.union([scalar, z.array(scalar)], 'expected a value or a list of values'),
});
export type Filter = z.infer<typeof filterSchema>;

export type ValueTest = (value: Value) => boolean;

function listOf(value: Filter['value']): Scalar[] {
  if (isList(value)) return value;
  return String(value)
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '');
}

/** A number to compare with `<`, which is exact between numbers and bigints. */
function magnitude(value: Value): number | bigint | undefined {
  const read = typeof value === 'string' ? valueOfWord(value.trim()) : value;
  if (typeof read === 'number') return read;
  return typeof read === 'string' && /^-?\d{1,20}$/.test(read) ? BigInt(read) : undefined;
}

function between({ param, value }: Filter): ValueTest {
  const ends = isList(value) ? value : String(value).split(/,|\.\.|(?<=\d\s?)-/);
  const [first, second] = ends.map(magnitude);
  if (ends.length !== 2 || first === undefined || second === undefined) {
    const problem = `The filter on ${describe(param)} needs two numbers, such as "10, 20", got ${describe(value)}.`;
    throw new GeviError('BAD_SETTINGS', problem);
  }
  const [low, high] = first <= second ? [first, second] : [second, first];
  return (heard) => {
    const number = magnitude(heard);
    return number !== undefined && number >= low && number <= high;
  };
}

/** The key that a parameter's value must have to pass an `eq` filter. */
export function wantedKey({ param, op, value }: Filter): string {
  if (isList(value)) throw new GeviError('BAD_SETTINGS', `The ${op} filter on ${describe(param)} takes one value.`);
  return valueKey(value);
}

export function compileFilter(filter: Filter): ValueTest {
  if (filter.op === 'between') return between(filter);
  if (filter.op === 'in') {
    const keys = new Set(listOf(filter.value).map(valueKey));
    return (value) => keys.has(valueKey(value));
  }
  const key = wantedKey(filter);
  if (filter.op !== 'contains') return (value) => (valueKey(value) === key) === (filter.op === 'eq');
  const part = String(filter.value);
  return (value) => (typeof value === 'object' ? valueKey(value) : String(value)).includes(part);
}
