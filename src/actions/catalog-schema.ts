import { z } from 'zod';
import { issue } from '../common/issues';
import { choice, numeric } from '../common/validation';
import { CATALOG_TEXTS } from './catalog-texts';
import { EVENT_TYPES, SEVERITIES } from './event-types';
import { isActionName, isParamName } from './syntax';
import { PRODUCTS } from './types';

const STANDINGS = ['documented', 'observed', 'unconfirmed'] as const;
export type Standing = (typeof STANDINGS)[number];

/**
 * `int` is an integer of unknown width. Two types only say how to write text: `id` drops the quotes around digits,
 * `word` around any single word.
 */
const PARAM_TYPES = ['int32', 'int64', 'int', 'double', 'bool', 'string', 'time', 'id', 'word'] as const;
export type ParamType = (typeof PARAM_TYPES)[number];

/** Also as the vendor writes it, such as `G-Core`. */
export const productSchema = z.preprocess(
  (name) => (typeof name === 'string' ? name.replace(/[- ]/g, '') : name),
  choice(PRODUCTS),
);

const paramName = z.string().refine(isParamName, issue(CATALOG_TEXTS.expectedParamName()));

/** A setup's names may hold spaces, such as `PTZ head`. They are read, and never written into action text. */
export const isStoredName = (name: string): boolean => isParamName(name.replace(/(?<=\S) (?=\S)/g, '_'));
const storedName = z.string().refine(isStoredName, issue(CATALOG_TEXTS.expectedParamName()));

const paramSchema = z.preprocess(
  (param) => (typeof param === 'string' ? { name: param } : param),
  z.strictObject({
    name: paramName.optional(),
    /** What the source calls a parameter whose identifier it does not give. */
    label: z.string().optional(),
    type: choice(PARAM_TYPES).optional(),
    aliases: z.array(storedName).optional(),
    /** Its name in GeViSoft's setup. */
    stored: storedName.optional(),
    /** It holds a recorder's own channel, and so names no device by its global number. */
    local: z.boolean().optional(),
    optional: z.boolean().optional(),
    default: z.union([z.number(), z.string(), z.boolean()]).optional(),
    choices: z.array(z.strictObject({ label: z.string(), value: z.number().optional() })).optional(),
  }),
);
export type ParamSpec = z.infer<typeof paramSchema>;

export function allNamesOf({ name, aliases = [], stored }: ParamSpec): string[] {
  const names = [name ?? [], aliases].flat();
  const isNew = stored !== undefined && !names.some((each) => each.toLowerCase() === stored.toLowerCase());
  return isNew ? [...names, stored] : names;
}

function namesAreUnique(params: ParamSpec[]): boolean {
  const names = params.flatMap(allNamesOf);
  return new Set(names.map((name) => name.toLowerCase())).size === names.length;
}

export const eventRuleSchema = z.strictObject({
  type: choice(EVENT_TYPES),
  severity: choice(SEVERITIES).default('info'),
  /** The parameter that is 0 or false when the condition has ended, which is no event. */
  unlessOff: z.string().optional(),
  /** The parameters that tell one sensor or object from another, for the hold-off. */
  subject: z.array(z.string()).optional(),
  /** Events with the same word here report states of one thing, and a change of state is never held off. */
  stateOf: z.string().optional(),
});
export type EventRule = z.infer<typeof eventRuleSchema>;

export const entrySchema = z
  .strictObject({
    name: z.string().trim().refine(isActionName, issue(CATALOG_TEXTS.expectedActionName())),
    product: productSchema.optional(),
    category: z.string().optional(),
    /** How sure the signature is. */
    standing: choice(STANDINGS).optional(),
    /** What the source shows of the action. */
    evidence: z.enum(['signature', 'example', 'name-only']).optional(),
    kind: z.string().optional(),
    params: z.array(paramSchema).refine(namesAreUnique, issue(CATALOG_TEXTS.sharedParamName())).optional(),
    /** False where the list may lack parameters or be out of order. */
    complete: z.boolean().optional(),
    /** The action's number in `.set` files. */
    code: numeric(z.int32().optional()),
    /** Why the code is thought to be this action's, where nothing proves it. */
    inferred: z.string().optional(),
    event: eventRuleSchema.optional(),
    note: z.string().nullish(),
    source: z.string().optional(),
  })
  .refine((entry) => entry.code === undefined || entry.product !== undefined, {
    path: ['product'],
    error: issue(CATALOG_TEXTS.codeWithoutProduct()),
  });
export type EntrySpec = z.infer<typeof entrySchema>;
