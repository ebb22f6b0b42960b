import { z } from 'zod';
import { eventRuleSchema, type EventRule } from './catalog-schema';
import { paramReader, valueKey } from './compare';
import table from './data/events.json';
import type { Dialect } from './format';
import type { Action } from './types';

const rowSchema = z.object({ ...eventRuleSchema.shape, action: z.string() });
const RULES = new Map<string, EventRule>(
  z
    .array(rowSchema)
    .parse(table)
    .map((row) => [row.action, row]),
);

/** What kind of event an action is, if any. A site's catalog goes before the table, which holds for every product. */
export function eventRuleFor(action: Action, dialect: Dialect): EventRule | undefined {
  const rule = dialect.catalog.find(action.name, dialect.product)?.entry.event ?? RULES.get(action.name);
  if (rule?.unlessOff === undefined) return rule;
  return valueKey(paramReader(action, dialect)(rule.unlessOff) ?? true) === '0' ? undefined : rule;
}
