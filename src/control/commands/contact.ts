import { z } from 'zod';
import { onOrOff } from '../../common/payload';
import { isRecord } from '../../common/records';
import { amount, EXPECTED_MILLISECONDS, isBlank } from '../../common/validation';
import type { Inventory } from '../../inventory/inventory';
import { referenceSchema } from '../../inventory/references';
import type { Receipt } from '../../links/link';
import type { Cause } from '../../site/traffic';
import type { Control } from '../control';
import type { Front } from './front';
import { Input } from './input';
import { TEXTS } from './texts';

const pulseSchema = (least: number): z.ZodType<number | undefined> =>
  amount(z.number(EXPECTED_MILLISECONDS).min(least).max(3_600_000).optional(), 'ms');
const [ANY_PULSE, REAL_PULSE] = [pulseSchema(0), pulseSchema(1)];

export const contactSettingsSchema = z.object({ contact: referenceSchema, pulse: ANY_PULSE });
type Settings = Partial<z.infer<typeof contactSettingsSchema>>;

const FIELDS = ['contact', 'state', 'pulse'];
const EARLIEST_TIMESTAMP = 1e12;

/** A misspelt or empty pulse would leave the contact on. */
const LIKE_PULSE = /^((im)?puls|duration|dauer)/i;

export interface ContactCommand {
  contact: number;
  isOn: boolean;
  pulseMs?: number;
}

/** What starts a pulse without saying on. Other values may well mean off in words that we do not know. */
function isTrigger({ value, fields, front }: Input, hasWatchlist: boolean): boolean {
  if (!isRecord(value)) return value === undefined || (typeof value === 'number' && value >= EARLIEST_TIMESTAMP);
  const values = 'severity' in fields ? fields.data : fields.params;
  if (isRecord(values))
    return hasWatchlist || 'watchlistMatch' in values
      ? values.watchlistMatch === true
      : onOrOff(values.State) !== false;
  const { state, ...others } = fields;
  const hasState = 'state' in fields && !(state === null && front.ignoresNullState);
  const own = contactSettingsSchema.strict().safeParse(others).data;
  return !hasState && own !== undefined && own.pulse !== 0 && (own.contact ?? own.pulse) !== undefined;
}

/** The length of the pulse that a value other than off asks for, if any. */
function pulseIn(input: Input, state: true | undefined, hasWatchlist: boolean): number | undefined {
  const pulse = input.read('pulse', input.front.refusesZeroPulse ? REAL_PULSE : ANY_PULSE);
  if (state === undefined && !(pulse && isBlank(input.fields.state) && isTrigger(input, hasWatchlist)))
    throw input.notUnderstood(pulse ? TEXTS.takesContactOrEvent() : TEXTS.takesContact());
  if (pulse === undefined && Object.keys(input.fields).some((name) => LIKE_PULSE.test(name)))
    throw input.notUnderstood(TEXTS.takesPulse());
  return pulse || undefined;
}

/** With `hasWatchlist`, the value is an event that has been checked against one, and only a listed plate is a trigger. */
export function readContact(
  value: unknown,
  fixed: Settings,
  inventory: Inventory,
  front: Front,
  hasWatchlist = false,
): ContactCommand {
  const input = new Input(value, front, fixed);
  const state = onOrOff(isRecord(input.value) ? input.take('state') : input.value);
  if (state === false) input.markAsStop();
  const pulseMs = state === false ? undefined : pulseIn(input, state, hasWatchlist);
  const contact = input.need('contact', input.device('contact', 'contact', inventory));
  input.finish(FIELDS);
  return { contact, isOn: state ?? true, pulseMs };
}

/** `owner` can later end its own pulses, with `Outputs.release`. */
export function carryOutContact(
  { outputs }: Pick<Control, 'outputs'>,
  { contact, isOn, pulseMs }: ContactCommand,
  owner: object,
  cause: Cause,
): Promise<Receipt> {
  return pulseMs === undefined ? outputs.set(contact, isOn, cause) : outputs.pulse(contact, pulseMs, owner, cause);
}
