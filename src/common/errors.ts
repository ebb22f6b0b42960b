import { inWords, verbatim, Message, type Phrase } from './messages';

export const ERROR_CODES = [
  'BAD_ACTION_TEXT',
  'BAD_ACTION',
  'BAD_INPUT',
  'BAD_SETTINGS',
  'BAD_FILE',
  'FILE_ERROR',
  'FILE_LOCKED',
  'BAD_SET_FILE',
  'BAD_EDIT',
  'NOT_FOUND',
  'UNKNOWN_NAME',
  'AMBIGUOUS_NAME',
  'FIXED_CAMERA',
  'MONITOR_HELD',
  'UNKNOWN_CODE',
  'SERVER_IN_USE',
  'STALE_REVISION',
  'LIMIT_EXCEEDED',
  'REFUSED',
  'NO_REPLY',
  'LINK_DOWN',
  'LINK_LOST',
  'LOOP_CUT',
  'UNKNOWN_ROUTE',
  'NOT_SUPPORTED',
  'PORT_UNAVAILABLE',
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'EVENTS_MISSED',
  'NO_PICTURE',
  'NO_FFMPEG',
  'CANCELLED',
  'TOO_MANY_LOGINS',
  'INTERNAL_ERROR',
] as const;
export type ErrorCode = (typeof ERROR_CODES)[number];

/** A failure that the user can act on. `problem` names the cause and what to do, and `message` is that in English. */
export class GeviError extends Error {
  declare problem: Message;

  constructor(
    readonly code: ErrorCode,
    problem: Message,
    options?: ErrorOptions,
  ) {
    super(inWords(problem), options);
    // Not enumerable, so that a logged error does not list its texts. A program that uses the library gives a string.
    const value = problem instanceof Message ? problem : verbatim(problem);
    Object.defineProperty(this, 'problem', { value, writable: true });
  }

  get key(): string {
    return this.problem.key;
  }

  get params(): Message['params'] {
    return this.problem.params;
  }

  get place(): Message['place'] {
    return this.problem.place;
  }
}
GeviError.prototype.name = 'GeviError';

/** Whether the server may have carried out the command that failed so. A gateway can withdraw a token meanwhile. */
export function mayHaveArrived({ code }: Pick<GeviError, 'code'>): boolean {
  return code === 'LINK_LOST' || code === 'NO_REPLY' || code === 'UNAUTHENTICATED' || code === 'INTERNAL_ERROR';
}

export function messageOf(error: unknown): string {
  // Not `instanceof`: JSONata throws plain objects.
  const hasMessage = typeof error === 'object' && error !== null && 'message' in error;
  return String(hasMessage ? error.message : error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** What went wrong, to be shown or to become a part of another message. */
export function problemOf(error: unknown): Message {
  return error instanceof GeviError ? error.problem : verbatim(messageOf(error));
}

export function asGeviError(error: unknown): GeviError {
  return error instanceof GeviError ? error : new GeviError('INTERNAL_ERROR', problemOf(error), { cause: error });
}

/** Runs `work`, and says in any failure where it happened. */
export function within<T>(place: Phrase | (() => Phrase), work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof GeviError) {
      error.problem = error.problem.at(typeof place === 'function' ? place() : place);
      error.message = inWords(error.problem);
    }
    throw error;
  }
}

/** Nothing where `work` throws a GeviError. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof GeviError) return undefined;
    throw error;
  }
}
