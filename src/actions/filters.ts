import { z } from 'zod';
import { GeviError } from '../common/errors';
import { issue, refuse } from '../common/issues';
import { isList } from '../common/records';
import { choice, field } from '../common/validation';
import { describe, quoted } from '../common/wording';
import { valueKey } from './compare';
import { valueOfWord } from './syntax';
import { TEXTS } from './texts';
import type { Value } from './types';

const scalar = z.union([z.string(), z.number(), z.boolean()]);
export type Scalar = z.infer<typeof scalar>;

/** Node-RED's types whose value says where to look. Compared as it stands, it would never match. */
const LOOKUP_TYPES = ['msg', 'flow', 'global', 'jsonata'];

const typeSchema = z.unknown().transform((type, context) => {
  if (typeof type === 'string' && LOOKUP_TYPES.includes(type)) refuse(context, TEXTS.filterFromVariable({ type }));
  return type === 'json' ? type : undefined;
});

export const filterRowSchema = z.object({
  param: z.string().trim().min(1, issue(TEXTS.filterWithoutParam())),
  op: field(choice(['eq', 'neq', 'in', 'between', 'contains']).default('eq')),
  value: z.union([scalar, z.array(scalar)], issue(TEXTS.expectedFilterValue())),
  /** With `json` the value is JSON text, which keeps Node-RED from reading `${NAME}` as a variable. */
  type: typeSchema.optional(),
});
export type FilterRow = z.infer<typeof filterRowSchema>;
export type Filter = Omit<FilterRow, 'type'>;

export const filterSchema = filterRowSchema.transform(({ type, ...filter }, context): Filter => {
  try {
    return type ? { ...filter, value: filterRowSchema.shape.value.parse(JSON.parse(String(filter.value))) } : filter;
  } catch {
    return refuse(context, TEXTS.expectedJson(), ['value']);
  }
});

export type ValueTest = (value: Value) => boolean;

export function scalarsOf(value: Filter['value']): Scalar[] {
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
    throw new GeviError('BAD_SETTINGS', TEXTS.needsTwoNumbers({ param: quoted(param), value: describe(value) }));
  }
  const [low, high] = first <= second ? [first, second] : [second, first];
  return (heard) => {
    const number = magnitude(heard);
    return number !== undefined && number >= low && number <= high;
  };
}

/** Equal values have equal keys, also where one is text that spells the other, such as `0x1F` for 31. */
export function lookupKey(value: Value): string {
  return valueKey(typeof value === 'string' ? valueOfWord(value) : value);
}

export function singleValue({ param, op, value }: Filter): Scalar {
  if (isList(value)) throw new GeviError('BAD_SETTINGS', TEXTS.takesOneValue({ op, param: quoted(param) }));
  return value;
}

/** Text that is heard must be the same text, so that card "007" is not card "7". */
function oneOf(wanted: Scalar[]): ValueTest {
  const [asText, asValue] = [new Set(wanted.map(valueKey)), new Set(wanted.map(lookupKey))];
  return (value) => (typeof value === 'string' ? asText : asValue).has(valueKey(value));
}

export function compileFilter(filter: Filter): ValueTest {
  switch (filter.op) {
    case 'eq':
      return oneOf([singleValue(filter)]);
    case 'neq': {
      const equals = oneOf([singleValue(filter)]);
      return (value) => !equals(value);
    }
    case 'in':
      return oneOf(scalarsOf(filter.value));
    case 'between':
      return between(filter);
    case 'contains': {
      const part = String(singleValue(filter));
      return (value) => (typeof value === 'object' ? valueKey(value) : String(value)).includes(part);
    }
  }
}
