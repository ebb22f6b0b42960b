// The properties of the two nodes that a mapping is drawn with, as they stand in a flow file.
import { z } from 'zod';
import { filterSchema } from '../../actions/filters';
import { issue } from '../../common/issues';
import { amount, EXPECTED_MILLISECONDS, field, flag } from '../../common/validation';
import { PARAM_TEXTS } from './param-texts';

export const actionInSchema = z.object({
  action: field(z.string().default('')),
  filters: field(z.array(filterSchema).default([])),
  ignoreOwn: flag(false),
});

/** Node-RED's typedInput types, and `raw` for a value that goes out exactly as it is written. */
const VALUE_TYPES = ['str', 'num', 'bool', 'json', 'raw', 'date', 'env', 'msg', 'flow', 'global', 'jsonata'] as const;

export const paramRowSchema = z.object({
  name: z.string().trim().min(1, issue(PARAM_TEXTS.unnamed())),
  value: z.unknown().optional(),
  type: field(z.enum(VALUE_TYPES).optional()),
});
export type ParamRow = z.infer<typeof paramRowSchema>;

/** How many ms a mirror waits for the real action. */
export const mirrorWindowSchema = amount(z.number(EXPECTED_MILLISECONDS).min(10).max(600_000).default(1000), 'ms');

export const actionOutSchema = z.object({
  action: field(z.string().trim().default('')),
  params: field(z.array(paramRowSchema).default([])),
  ignorePayload: flag(false),
  mirror: flag(false),
  mirrorWindow: mirrorWindowSchema,
});
export type ActionOutSettings = z.infer<typeof actionOutSchema>;
