import { GeviError, problemOf, type ErrorCode } from '../../common/errors';
import { LANGUAGES, Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import { REFUSALS } from './texts';

function withFullStop({ key, params, texts }: Message): Message {
  const sentences = Object.fromEntries(LANGUAGES.map((language) => [language, `${texts[language]}.`]));
  return new Message(key, params, { ...texts, ...sentences });
}

/** A failed call. `reason` says the same as a clause, for when the failure also takes the link down. */
export class CallError extends GeviError {
  declare readonly reason: Message;

  constructor(code: ErrorCode, reason: Message, problem = withFullStop(reason)) {
    super(code, problem);
    // Not enumerable, like `problem`.
    Object.defineProperty(this, 'reason', { value: reason });
  }
}

export const reasonOf = (error: unknown): Message => (error instanceof CallError ? error.reason : problemOf(error));

const refusalWith = (
  key: string | null,
): ((params: Record<'name' | 'role' | 'needed', string>) => Message) | undefined =>
  Object.values(REFUSALS).find((text) => text.key === key);

/** The key and parameters of one of the `REFUSALS`, as a query string, since gRPC's metadata is ASCII. */
export function encodeRefusal({ key, params }: Message): string | undefined {
  return refusalWith(key) && new URLSearchParams({ key, ...params }).toString();
}

/** Nothing for a key that this release does not know. */
export function decodeRefusal(encoded: string): Message | undefined {
  const fields = new URLSearchParams(encoded);
  const value = (name: string): string => excerpt(fields.get(name) ?? '');
  return refusalWith(fields.get('key'))?.({ name: value('name'), role: value('role'), needed: value('needed') });
}
