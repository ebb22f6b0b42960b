// The one way in which every node reads a msg's payload.
import { GeviError } from './errors';
import { LIMITS } from './limits';
import { joined, type Message, type Phrase } from './messages';
import { isList, isRecord } from './records';
import { holdsSecret, isSecretName, MASK } from './secrets';
import { TEXTS } from './texts';
import { describe, excerpt } from './wording';

const ON = ['1', 'on', 'true', 'yes', 'ein'];
const OFF = ['0', 'off', 'false', 'no', 'aus'];
const LONGEST_WORD = 100;
const BITS_IN_BYTE = 8;
const MEMBERS_SHOWN = 6;

/** A Buffer is UTF-8 text, and text that is a JSON object or list is that. */
export function readPayload(payload: unknown): unknown {
  const value = Buffer.isBuffer(payload) && payload.length <= LIMITS.csvBytes ? payload.toString() : payload;
  if (typeof value !== 'string' || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value.trim());
  } catch {
    return value;
  }
}

/** A single value, or a list of one, as lower-case text. */
export function wordIn(value: unknown): string | undefined {
  const only = isList(value) && value.length === 1 ? readPayload(value[0]) : value;
  if (typeof only === 'boolean' || typeof only === 'number') return String(only);
  return typeof only === 'string' && only.length <= LONGEST_WORD ? only.trim().toLowerCase() : undefined;
}

/** Modbus pads one coil to a byte with false. Where a later coil is on, it is not clear which is meant. */
function coilIn(bits: unknown[]): boolean | undefined {
  if (!bits.every((bit, at) => bit === false || (at === 0 && bit === true))) return undefined;
  return bits[0] === false ? false : bits.length === BITS_IN_BYTE || undefined;
}

/** `undefined` for what is neither. */
export function onOrOff(value: unknown): boolean | undefined {
  if (isList(value) && value.length > 1) return coilIn(value);
  const word = wordIn(value) ?? '';
  return ON.includes(word) || (OFF.includes(word) ? false : undefined);
}

/** For a node that any payload triggers, where acting on an off that is not written our way would do harm. */
export function mayMeanOff(payload: unknown): boolean {
  if (isList(payload)) return payload.length > 0 && payload.every((each) => onOrOff(each) === false);
  if (!isRecord(payload)) return payload === '\0' || onOrOff(payload) === false;
  // The last is a released KNX dimmer or blind button.
  const states = [payload.command, payload.state, payload.value, 'decr_incr' in payload ? payload.data : undefined];
  return states.some((state) => onOrOff(state) === false);
}

function showValue(value: unknown): Phrase {
  if (typeof value === 'string' && /^\p{Cc}{1,8}$/u.test(value))
    return TEXTS.bytes({ bytes: Buffer.from(value).join(' ') });
  return typeof value === 'string' && holdsSecret(value) ? MASK : describe(value);
}

/** Enough of a payload to recognise it, without its secrets. */
export function showPayload(payload: unknown): Phrase {
  const some = (open: string, members: Phrase[], count: number, close: string): Message =>
    joined([open, joined([...members, count > MEMBERS_SHOWN ? '…' : undefined]), close], '');
  if (isList(payload)) return some('[', payload.slice(0, MEMBERS_SHOWN).map(showValue), payload.length, ']');
  if (!isRecord(payload)) return showValue(payload);
  const keys = Object.keys(payload);
  const members = keys
    .slice(0, MEMBERS_SHOWN)
    .map((key) => joined([`${excerpt(key, 30)}:`, isSecretName(key) ? MASK : showValue(payload[key])], ' '));
  return some('{ ', members, keys.length, ' }');
}

export function notUnderstood(payload: unknown, takes: Phrase): GeviError {
  return new GeviError('BAD_INPUT', TEXTS.notUnderstood({ payload: showPayload(payload), takes }));
}
