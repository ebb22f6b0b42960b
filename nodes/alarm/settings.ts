import { z } from 'zod';
import type { Selector } from '../../src/actions/action-index';
import { valueKey } from '../../src/actions/compare';
import { filterSchema } from '../../src/actions/filters';
import type { Dialect } from '../../src/actions/format';
import { parseLine } from '../../src/actions/parse';
import { choice, field, flag, isBlank, numeric, validate } from '../../src/common/validation';
import { paramRowSchema } from '../../src/mappings/flows/node-settings';
import { constantOf, isEmptyRow } from '../../src/mappings/flows/param-rows';
import { PRIORITIES } from '../../src/control/alarms/state';
import { referenceListSchema } from '../../src/inventory/references';

const WEEK_IN_SECONDS = 7 * 24 * 3600;

/** A list, or text with one item per line. The items are read one by one, so that a bad one spoils no other. */
const lines = z.preprocess(
  (value) => (typeof value === 'string' ? value.split(/[\r\n]+/) : [value].flat()).filter((line) => !isBlank(line)),
  z.array(z.unknown()),
);

const trigger = z.union(
  [z.string(), z.object({ action: z.string().trim().min(1), filters: z.array(filterSchema).default([]) })],
  'expected action text',
);
/** As the editor's form saves it. */
const formAction = z
  .object({ action: z.string(), params: z.array(paramRowSchema).default([]) })
  .transform(({ action: name, params }) => ({
    name,
    params: Object.fromEntries(params.map((row) => [row.name, isEmptyRow(row) ? '' : constantOf(row)])),
  }));
const action = z.union([z.string(), z.looseObject({ name: z.string() }), formAction], 'expected action text');
const seconds = numeric(z.number('expected seconds').min(0).max(WEEK_IN_SECONDS).default(0));
const identifier = numeric(z.union([z.int(), z.string().trim()]).optional());

export const settingsSchema = z.object({
  name: z.string().catch(''),
  priority: field(choice(PRIORITIES).default('medium')),
  cameras: referenceListSchema,
  monitors: referenceListSchema,
  startOn: lines,
  acknowledgeOn: lines,
  stopOn: lines,
  startActions: lines,
  acknowledgeActions: lines,
  escalateActions: lines,
  stopActions: lines,
  eventType: identifier,
  foreignKey: identifier,
  eventServer: field(z.string().optional()),
  stopAfter: seconds,
  escalateAfter: seconds,
  retrigger: flag(false),
  catchUp: flag(false),
  keepManual: flag(false),
});
export type Settings = z.infer<typeof settingsSchema>;

export function actionOf(item: unknown): unknown {
  return validate(action, item, 'BAD_SETTINGS', 'the action');
}

/** `EventStarted(TypeID: 5)` matches that action wherever the values given are equal. */
export function selectorOf(item: unknown, { product, catalog }: Dialect): Selector {
  const given = validate(trigger, item, 'BAD_SETTINGS', 'the trigger');
  if (typeof given !== 'string') return given;
  const { name, params } = parseLine(given, product, catalog);
  const filters = Object.entries(params).flatMap(([param, value]) =>
    value === null ? [] : { param, op: 'eq' as const, value: typeof value === 'object' ? valueKey(value) : value },
  );
  return { action: name, filters };
}
