import { z } from 'zod';
import { shownText } from '../../actions/masking';
import type { ActionLine } from '../../actions/types';
import { GeviError, type ErrorCode } from '../../common/errors';
import type { Message } from '../../common/messages';
import { holdsSecret, MASK } from '../../common/secrets';
import { excerpt } from '../../common/wording';
import type { Receipt } from '../../links/link';
import { BEHIND_MS } from '../../site/queue/command-queue';
import type { Cause } from '../../site/traffic';
import { REASONS, TEXTS } from './texts';

/**
 * - `now-or-never`: a momentary command. It waits for the link no longer than the reply deadline.
 * - `at-most-once`: starts something. It waits for the link, and is never repeated once it may have arrived.
 * - `until-delivered`: undoes something or sets a state, so it is repeated until the server has it.
 */
export type Guarantee = 'now-or-never' | 'at-most-once' | 'until-delivered';

export interface Order {
  /** What it acts on, such as `monitor 1`. The commands of one subject keep their order. */
  subject: string;
  command: ActionLine;
  guarantee: Guarantee;
  cause: Cause;
  /** It ends something that runs, and so goes first, although it is no undo. */
  isStop?: boolean;
  /** It ends nothing but a start that has yet to go out, and is dropped with that. */
  endsUnsent?: boolean;
  /** It begins a pulse, so it is no standing state. */
  isPulse?: boolean;
  /** From now on it may have reached the server. */
  onSending?: () => void;
}

export const savedOrderSchema = z.object({
  subject: z.string(),
  text: z.string(),
  guarantee: z.enum(['at-most-once', 'until-delivered']),
  /** By the wall clock, for display. */
  since: z.number().min(0).max(8e15),
  node: z.object({ id: z.string(), name: z.string().optional().catch(undefined) }).optional(),
  user: z.string().optional(),
  sender: z.string().optional(),
  rank: z.int().min(0).max(100).optional().catch(undefined),
});
export type SavedOrder = z.infer<typeof savedOrderSchema>;

export function savedFormOf({ subject, command, guarantee, cause }: Order, since: number): SavedOrder[] {
  if (guarantee === 'now-or-never') return [];
  const { node, user, sender, rank } = cause;
  const marks = { ...(typeof sender === 'string' && { sender }), ...(rank !== undefined && { rank }) };
  return [{ subject, text: command.text, guarantee, since, node, user, ...marks }];
}

/** A command that the server has yet to get, as users see it. */
export interface OwedCommand {
  command: string;
  /** The only server that it goes to. */
  address: string;
  node: string | null;
  nodeName: string | null;
  /** ISO 8601. */
  since: string;
}

export function owedFormOf(
  { text, node, since }: Pick<SavedOrder, 'text' | 'node' | 'since'>,
  address: string,
): OwedCommand {
  return {
    command: holdsSecret(text) ? text.replace(/\(.*/, `(${MASK})`) : text,
    address,
    node: node?.id ?? null,
    nodeName: node?.name || null,
    since: new Date(since).toISOString(),
  };
}

/** After these the command has certainly not reached the server, but another try may. */
const NOT_SENT: readonly ErrorCode[] = ['LINK_DOWN', 'LIMIT_EXCEEDED'];
/** A gateway can withdraw a token while its command is on the way. */
const UNANSWERED: readonly ErrorCode[] = ['LINK_LOST', 'NO_REPLY', 'UNAUTHENTICATED'];

/** Whether the server is known not to have it, and never will. */
export function isFinal({ code }: Pick<GeviError, 'code'>): boolean {
  return !NOT_SENT.includes(code) && !UNANSWERED.includes(code);
}

export function isTriedAgain({ guarantee }: Order, { code }: Pick<GeviError, 'code'>): boolean {
  if (guarantee === 'now-or-never') return false;
  return NOT_SENT.includes(code) || (guarantee === 'until-delivered' && UNANSWERED.includes(code));
}

const textOf = ({ command }: Order): string => excerpt(shownText(command));

export function neverSent(order: Order, reason: Message, code: ErrorCode = 'LINK_DOWN'): GeviError {
  return new GeviError(code, TEXTS.neverSent({ command: textOf(order), reason }));
}

/** For a pulse or move that was ended before its reply came, which only a server's very first reply can be. */
export function refuseCutShort(start: Order, { confirmed }: Receipt, sentAt: number, ms: number): void {
  if (confirmed && performance.now() - sentAt > BEHIND_MS)
    throw new GeviError('NO_REPLY', TEXTS.cutShort({ command: textOf(start), ms }));
}

export function notYetSent(order: Order, reason: Message, code: ErrorCode = 'LINK_DOWN'): GeviError {
  const text = order.guarantee === 'at-most-once' ? TEXTS.owedWhileWanted : TEXTS.owed;
  return new GeviError(code, text({ command: textOf(order), reason }));
}

/** Replaces the link's error, which would say that the command is given up. */
export function stillOwed(order: Order, { code }: GeviError, linkProblem: Message): GeviError {
  if (code === 'UNAUTHENTICATED') return notYetSent(order, REASONS.tokenRefused(), code);
  if (UNANSWERED.includes(code)) return new GeviError(code, TEXTS.unanswered({ command: textOf(order) }));
  return notYetSent(order, code === 'LIMIT_EXCEEDED' ? REASONS.tooManyWaiting() : linkProblem, code);
}
