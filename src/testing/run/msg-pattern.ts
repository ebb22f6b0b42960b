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

function hasStar(value: unknown, isWithin: boolean): boolean {
  if (typeof value === 'string') return isWithin ? value.includes('*') : value === '*';
  return isObject(value) && Object.values(value).some((member) => hasStar(member, isWithin));
}

/** What a node must get. A `*` means any value in an action, and here would match next to nothing. */
export function readPart(text: string, isForbidden: boolean): Msg {
  const part = readMsg(text);
  if (hasStar(part, isForbidden)) throw new GeviError('BAD_INPUT', MISTAKES.starAtNode());
  return part;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

const isSingle = (value: unknown): value is string | number | boolean | bigint | null =>
  value === null || ['string', 'number', 'boolean', 'bigint'].includes(typeof value);

/** Whole words only, so that "on" is not found in "connection", nor "Door 1" in "Door 12" or "Door 1.2". */
function hasWords(text: string, words: string, isWide: boolean): boolean {
  const isWordy = (sign: string | undefined): boolean => sign !== undefined && /[\p{L}\p{N}_]/u.test(sign);
  for (let at = text.indexOf(words); at >= 0; at = text.indexOf(words, at + 1)) {
    const end = at + words.length;
    const [before, after] = [text.slice(Math.max(0, at - 2), at), text.slice(end, end + 2)];
    const runsOn = (isWordy(words[0]) && isWordy(before.at(-1))) || (isWordy(words.at(-1)) && isWordy(after[0]));
    const cutsNumber =
      (/^\d/.test(words) && /(\d\.|(^|\s)-)$/.test(before)) || (/\d$/.test(words) && /^\.\d/.test(after));
    const isJoined = (isWordy(before[0]) && before[1] === '-') || (after[0] === '-' && isWordy(after[1]));
    if (!runsOn && !cutsNumber && (isWide || !isJoined)) return true;
  }
  return false;
}

const textOf = (value: Buffer | string | number | boolean | bigint | null, isWide: boolean): string =>
  isWide ? String(value).toLowerCase() : String(value);

function hasText(value: unknown, words: string, isWide: boolean, seen = new Set<unknown>()): boolean {
  if (Buffer.isBuffer(value) || isSingle(value)) return hasWords(textOf(value, isWide), textOf(words, isWide), isWide);
  if (!isObject(value)) return false;
  if (seen.has(value)) return false;
  seen.add(value);
  return Object.values(value).some((member) => hasText(member, words, isWide, seen));
}

/** An object must have the given members, and a list of values just the given ones. Single values must be equal, as text. */
function contains(given: unknown, part: unknown, isWide: boolean): boolean {
  const value = isObject(part) || Buffer.isBuffer(given) ? readPayload(given) : given;
  if (isList(part)) {
    if (!isList(value) || !part.every((item) => value.some((each) => contains(each, item, isWide)))) return false;
    // Objects pick rows from a table.
    if (part.length > 0 && (isWide || part.every(isRecord))) return true;
    return value.length === part.length && value.every((each) => part.some((item) => contains(each, item, isWide)));
  }
  if (isRecord(part))
    return isObject(value) && Object.entries(part).every(([name, member]) => contains(value[name], member, isWide));
  if (value instanceof Date) return value.toISOString() === part;
  return isSingle(value) && isSingle(part) && textOf(value, isWide) === textOf(part, isWide);
}

/**
 * Text may stand anywhere in the payload. A doubt must fail the test, so what is forbidden is matched widely: in any
 * case, as a part of a list, and a number or flag like text.
 */
export function matchesMsg(msg: Msg, { payload, ...others }: Msg, isWide: boolean): boolean {
  const isWords = isSingle(payload) && payload !== '' && (isWide || typeof payload === 'string');
  const hasPayload =
    payload === undefined ||
    (isWords ? hasText(msg.payload, String(payload), isWide) : contains(msg.payload, payload, isWide));
  return hasPayload && contains(msg, others, isWide);
}

/** Whether the text that a row forbids as the payload stands in the topic, which is also a mail's subject. */
export const isInTopic = (msg: Msg, part: Msg): boolean =>
  typeof part.payload === 'string' && !('topic' in part) && matchesMsg({ ...msg, payload: msg.topic }, part, true);

const isNumeric = (value: unknown): boolean => isSingle(value) && /^-?[\d.]+$/.test(String(value));

/** Whether other values alone would make it match: it has the members of `part`, and numbers where that has them. */
function isShapedLike(given: unknown, part: unknown): boolean {
  if (!isObject(part)) return given !== undefined && (given === null || !isNumeric(part) || isNumeric(given));
  const value = readPayload(given);
  if (isList(part))
    return (
      isList(value) && (value.length === 0 || part.every((item) => value.some((each) => isShapedLike(each, item))))
    );
  return isObject(value) && Object.entries(part).every(([name, member]) => isShapedLike(value[name], member));
}

/** A single value as the payload is looked for anywhere. */
export const hasShape = (msg: Msg, { payload, ...others }: Msg): boolean =>
  isShapedLike(msg, others) && (!isObject(payload) || isShapedLike(msg.payload, payload));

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
