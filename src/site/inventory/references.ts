import { z } from 'zod';
import type { Selector } from '../../actions/action-index';
import { scalarsOf, type Filter, type Scalar } from '../../actions/filters';
import { roleOf, type Role } from '../../actions/roles';
import { valueOfWord } from '../../actions/syntax';
import { listOf, numeric } from '../../common/validation';
import type { Inventory } from './inventory';

const EXPECTED = 'expected a global number or a name';

/** A camera, monitor or contact. Digits are always a number. */
const reference = z.union(
  [
    z.int32(EXPECTED).min(0, EXPECTED),
    z
      .string()
      .trim()
      .regex(/^(?!\$[{(]\S+[})]$)/, EXPECTED),
  ],
  EXPECTED,
);

export const referenceSchema = numeric(reference.optional());
export const referenceListSchema = listOf(numeric(reference));

function roleIn({ param, op }: Filter): Role | undefined {
  return op === 'contains' || op === 'between' ? undefined : roleOf({ name: param });
}

function valuesOf({ op, value }: Filter): Scalar[] {
  return op === 'in' ? scalarsOf(value) : [value].flat();
}

function isName(value: Scalar): value is string {
  return typeof value === 'string' && typeof valueOfWord(value.trim()) === 'string' && !/^\d+$/.test(value);
}

/** A name that is unknown or ambiguous stays as it is, and so matches no number. */
function withNumbers(filter: Filter, inventory: Inventory): Filter {
  const role = roleIn(filter);
  if (!role || !valuesOf(filter).some(isName)) return filter;
  const values = valuesOf(filter).map((value) =>
    isName(value) && inventory.knows(role, value) ? inventory.numberOf(role, value) : value,
  );
  return { ...filter, value: filter.op === 'in' ? values : (values[0] ?? '') };
}

/** The selector with the names of devices in its filters turned into numbers. */
export function resolveSelector({ action, filters }: Selector, inventory: Inventory): Selector {
  return { action, filters: filters.map((filter) => withNumbers(filter, inventory)) };
}

/** The names of devices in a selector's filters. */
export function namesIn({ filters }: Selector): { role: Role; name: string }[] {
  return filters.flatMap((filter) => {
    const role = roleIn(filter);
    return role ? valuesOf(filter).flatMap((name) => (isName(name) ? { role, name } : [])) : [];
  });
}
