import { z } from 'zod';
import type { Selector } from '../actions/action-index';
import { scalarsOf, type Filter, type Scalar } from '../actions/filters';
import type { DeviceKind } from '../actions/device-kinds';
import type { Dialect } from '../actions/format';
import { isDeviceName } from '../actions/syntax';
import { issue } from '../common/issues';
import { listOf, numeric } from '../common/validation';
import type { Inventory } from './inventory';
import { TEXTS } from './texts';

const EXPECTED = issue(TEXTS.expectedReference());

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
export const presetSchema = numeric(
  z.union([z.int().min(1).max(255), z.string().trim()], issue(TEXTS.expectedPreset())).optional(),
);
export const referenceListSchema = listOf(numeric(reference));

type Vocabulary = Pick<Dialect, 'catalog' | 'product'>;

function kindIn({ param, op }: Filter, action: string, { catalog, product }: Vocabulary): DeviceKind | undefined {
  if (op === 'contains' || op === 'between') return undefined;
  return action
    .split(',')
    .map((name) => catalog.deviceKindOf(name.trim(), product, param))
    .find(Boolean);
}

function valuesOf({ op, value }: Filter): Scalar[] {
  return op === 'in' ? scalarsOf(value) : [value].flat();
}

/** A name that is unknown or ambiguous stays as it is, and so matches no number. */
function withNumbers(filter: Filter, kind: DeviceKind | undefined, inventory: Inventory): Filter {
  if (!kind || !valuesOf(filter).some(isDeviceName)) return filter;
  const values = valuesOf(filter).map((value) =>
    isDeviceName(value) ? (inventory.findNumber(kind, value) ?? value) : value,
  );
  return { ...filter, value: filter.op === 'in' || values.length > 1 ? values : (values[0] ?? '') };
}

/** The selector with the names of devices in its filters turned into numbers. */
export function resolveSelector({ action, filters }: Selector, inventory: Inventory, dialect: Vocabulary): Selector {
  return { action, filters: filters.map((filter) => withNumbers(filter, kindIn(filter, action, dialect), inventory)) };
}

/** The names of devices in a selector's filters. */
export function namesIn({ action, filters }: Selector, dialect: Vocabulary): { kind: DeviceKind; name: string }[] {
  return filters.flatMap((filter) => {
    const kind = kindIn(filter, action, dialect);
    return kind ? valuesOf(filter).flatMap((name) => (isDeviceName(name) ? { kind, name } : [])) : [];
  });
}
