import { z } from 'zod';
import { notUnderstood, onOrOff, readPayload } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { isBlank, numeric, validate } from '../../src/common/validation';
import type { Reference } from '../../src/inventory/inventory';
import { referenceSchema } from '../../src/inventory/references';
import { required, withPayload } from '../common/payload-fields';

export const settingsSchema = z.object({
  contact: referenceSchema,
  pulse: numeric(z.number('expected milliseconds').min(0).max(3_600_000).optional()),
});
type Settings = z.infer<typeof settingsSchema>;

const TAKES = 'on or off (such as true, 1 or "ON"), or { contact, state, pulse }';
const EARLIEST_TIMESTAMP = 1e12;

/** What starts a pulse without saying on. Other payloads may well mean off in words that we do not know. */
function isTrigger(payload: unknown): boolean {
  if (!isRecord(payload))
    return payload === undefined || (typeof payload === 'number' && payload >= EARLIEST_TIMESTAMP);
  if (isRecord(payload.data) && 'watchlistMatch' in payload.data) return payload.data.watchlistMatch === true;
  const isEventOrAction = (isRecord(payload.data) && 'severity' in payload) || isRecord(payload.params);
  return isEventOrAction || Object.keys(payload).every((key) => key in settingsSchema.shape);
}

export function readRequest(
  settings: Settings,
  given: unknown,
): { contact: Reference; isOn: boolean; pulseMs?: number } {
  const payload = readPayload(given);
  const fields = withPayload(settings, payload);
  const state = onOrOff(isRecord(payload) ? payload.state : payload);
  const used = state === false ? { contact: fields.contact } : fields;
  const { contact, pulse = 0 } = validate(settingsSchema, used, 'BAD_INPUT', 'msg.payload');
  const isOn = state ?? (pulse > 0 && isBlank(fields.state) && isTrigger(payload) ? true : undefined);
  if (isOn === undefined)
    throw notUnderstood(payload, pulse > 0 ? `${TAKES}; or an action, or an event that is no unlisted plate` : TAKES);
  return { contact: required(contact, 'contact', payload), isOn, pulseMs: pulse || undefined };
}
