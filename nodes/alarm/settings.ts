import { z } from 'zod';
import type { Selector } from '../../src/actions/action-index';
import { valueKey } from '../../src/actions/compare';
import { filterSchema } from '../../src/actions/filters';
import type { Dialect } from '../../src/actions/format';
import { parseLine } from '../../src/actions/parse';
import { typedAction } from '../../src/actions/typed-text';
import { GeviError } from '../../src/common/errors';
import { issue } from '../../src/common/issues';
import { setting, type Message } from '../../src/common/messages';
import { refuseUnsetVariable } from '../../src/common/variables';
import { quoted } from '../../src/common/wording';
import { amount, choice, EXPECTED_SECONDS, field, flag, isBlank, numeric, validate } from '../../src/common/validation';
import { paramRowSchema, type ParamRow } from '../../src/mappings/flows/node-settings';
import { constantOf, isEmptyRow, isEvaluated } from '../../src/mappings/flows/param-rows';
import { LIMITS } from '../../src/common/limits';
import { areaNameSchema, PRIORITIES } from '../../src/control/alarms/state';
import { referenceListSchema } from '../../src/inventory/references';
import { TEXTS } from './texts';

const WEEK_IN_SECONDS = 7 * 24 * 3600;
const HOUR_IN_MS = 3_600_000;
const EXPECTED_TEXT = issue(TEXTS.expectedActionText());

/** A list, or text with one item per line. The items are read one by one, so that a bad one spoils no other. */
const lines = z.preprocess(
  (value) => (typeof value === 'string' ? value.split(/[\r\n]+/) : [value].flat()).filter((line) => !isBlank(line)),
  z.array(z.unknown()),
);

const trigger = z.union(
  [z.string(), z.object({ action: z.string().trim().min(1), filters: z.array(filterSchema).default([]) })],
  EXPECTED_TEXT,
);
/** The last is how the editor's form saves it. */
const action = z.union(
  [
    z.string(),
    z.looseObject({ name: z.string() }).transform((given) => ({ given })),
    z.object({ action: z.string(), params: z.array(paramRowSchema).default([]) }),
  ],
  EXPECTED_TEXT,
);
const seconds = amount(z.number(EXPECTED_SECONDS).min(0).max(WEEK_IN_SECONDS).default(0), 's');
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
  invert: flag(false),
  contacts: referenceListSchema,
  perTopic: flag(false),
  pool: flag(false),
  area: field(areaNameSchema.optional()),
  debounce: amount(z.number().min(0).max(HOUR_IN_MS).default(0), 'ms'),
  delay: seconds,
  latch: flag(false),
  chatterLimit: amount(z.int().min(0).default(60)),
  hold: flag(false),
  outputContacts: referenceListSchema,
  /** The editor takes this name for the number of ports, and so saves it as `outputContacts`. */
  outputs: z.preprocess((value) => (value === 0 || value === 1 ? undefined : value), referenceListSchema),
  outputsUntil: field(choice(['stop', 'acknowledge']).default('stop')),
  instruction: field(z.string().trim().max(LIMITS.instructionLength).optional()),
});
export type Settings = z.infer<typeof settingsSchema>;

export const outputsOf = ({ outputContacts, outputs }: Settings): Settings['outputs'] =>
  outputContacts.length > 0 ? outputContacts : outputs;

/** An unset variable in one of these spoils only that part of the alarm. */
export const PARTS = [
  ...Object.keys(settingsSchema.shape).filter((name) => /(On|Actions)$/.test(name)),
  'eventType',
  'foreignKey',
  'eventServer',
];

export type AlarmList = keyof Settings & (`${string}On` | `${string}Actions`);

export function placeIn(list: AlarmList, index: number): Message {
  return TEXTS[list.endsWith('On') ? 'trigger' : 'action']({ number: index + 1, list: setting(list) });
}

export function actionOf(item: unknown, environmentValue: (row: ParamRow) => unknown): unknown {
  refuseUnsetVariable(item, TEXTS.theAction());
  const read = validate(action, item, 'BAD_SETTINGS', TEXTS.theAction());
  if (typeof read === 'string') return typedAction(read);
  if ('given' in read) return read.given;
  const valueOf = (row: ParamRow): unknown => {
    if (isEmptyRow(row)) return '';
    if (row.type === 'env') return environmentValue(row);
    if (!isEvaluated(row)) return constantOf(row);
    throw new GeviError('BAD_SETTINGS', TEXTS.evaluatedValue({ name: quoted(row.name), type: row.type ?? '' }));
  };
  return { name: read.action, params: Object.fromEntries(read.params.map((row) => [row.name, valueOf(row)])) };
}

/** `EventStarted(TypeID: 5)` matches that action wherever the values given are equal. */
export function selectorOf(item: unknown, { product, catalog }: Dialect): Selector {
  refuseUnsetVariable(item, TEXTS.theTrigger());
  const given = validate(trigger, item, 'BAD_SETTINGS', TEXTS.theTrigger());
  if (typeof given !== 'string') return given;
  const { name, params } = parseLine(typedAction(given), product, catalog);
  const filters = Object.entries(params).flatMap(([param, value]) =>
    value === null ? [] : { param, op: 'eq' as const, value: typeof value === 'object' ? valueKey(value) : value },
  );
  return { action: name, filters };
}
