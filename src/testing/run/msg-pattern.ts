// A plan's cell as a msg: one that a node emits, or a part of one that it must get.
import { straighten } from '../../actions/syntax';
import { GeviError, messageOf } from '../../common/errors';
import { readPayload } from '../../common/payload';
import { isList, isRecord } from '../../common/records';
import { isSecretName, MASK, maskWithin } from '../../common/secrets';
import { excerpt } from '../../common/wording';
import type { Msg } from './node-red';
import { MISTAKES } from './texts';

const LONGEST_SHOWN = 300;

function readValue(text: string): unknown {
  try {
    const value: unknown = JSON.parse(straighten(text));
    // A card number of twenty digits would be rounded.
    return typeof value === 'number' && Number.isInteger(value) && !Number.isSafeInteger(value) ? text : value;
  } catch (error) {
    if (text.startsWith('{'))
      throw new GeviError('BAD_INPUT', MISTAKES.badJson({ problem: excerpt(messageOf(error)) }));
    return text;
  }
}

/** A payload as JSON or text, or the whole msg as `msg {…}`. An empty cell says nothing of it. */
export function readMsg(text: string): Msg {
  const whole = /^msg\s*(\{.*)$/is.exec(text)?.[1];
  if (whole !== undefined) return readValue(whole) as Msg;
  return text === '' ? {} : { payload: readValue(text) };
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

const isSingle = (value: unknown): value is string | number | boolean | bigint | null =>
  value === null || ['string', 'number', 'boolean', 'bigint'].includes(typeof value);

/** Whole words only, so that "on" is not found in "connection", nor "Door 1" in "Door 12". */
function hasWords(text: string, words: string): boolean {
  const isWordy = (sign: string | undefined): boolean => sign !== undefined && /[\p{L}\p{N}_]/u.test(sign);
  for (let at = text.indexOf(words); at >= 0; at = text.indexOf(words, at + 1)) {
    const runsOn =
      (isWordy(words[0]) && isWordy(text[at - 1])) || (isWordy(words.at(-1)) && isWordy(text[at + words.length]));
    if (!runsOn) return true;
  }
  return false;
}

function hasText(value: unknown, words: string, seen = new Set<unknown>()): boolean {
  if (Buffer.isBuffer(value) || isSingle(value)) return hasWords(String(value), words);
  if (!isObject(value)) return false;
  if (seen.has(value)) return false;
  seen.add(value);
  return Object.values(value).some((member) => hasText(member, words, seen));
}

/** An object must have the given members, and a list the given items. Single values must be equal, as text. */
function contains(given: unknown, part: unknown): boolean {
  const value = isObject(part) || Buffer.isBuffer(given) ? readPayload(given) : given;
  if (isList(part))
    return (
      isList(value) &&
      (part.length > 0 || value.length === 0) &&
      part.every((item) => value.some((each) => contains(each, item)))
    );
  if (isRecord(part))
    return isObject(value) && Object.entries(part).every(([name, member]) => contains(value[name], member));
  if (value instanceof Date) return value.toISOString() === part;
  return isSingle(value) && String(value) === String(part);
}

/** Text may stand anywhere in the payload. */
export function matchesMsg(msg: Msg, { payload, ...others }: Msg): boolean {
  const isWords = typeof payload === 'string' && payload !== '';
  const hasPayload =
    payload === undefined || (isWords ? hasText(msg.payload, payload) : contains(msg.payload, payload));
  return hasPayload && contains(msg, others);
}

/** For a timeline, without secrets. */
export function showMsg({ topic, payload }: Msg): string {
  const hide = (name: string, value: unknown): unknown => {
    if (isSecretName(name)) return MASK;
    return typeof value === 'bigint' ? String(value) : value;
  };
  let text: unknown;
  try {
    text = Buffer.isBuffer(payload) ? payload.toString('utf8', 0, LONGEST_SHOWN) : JSON.stringify(payload, hide);
  } catch {
    text = '{…}';
  }
  const about = typeof topic === 'string' && topic !== '' ? ` (${topic})` : '';
  return excerpt(maskWithin(excerpt(typeof text === 'string' ? text : '', LONGEST_SHOWN) + about), 2 * LONGEST_SHOWN);
}
