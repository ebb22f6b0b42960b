import { z } from 'zod';
import { shownText } from '../../actions/masking';
import type { ActionLine } from '../../actions/types';
import { GeviError, type ErrorCode } from '../../common/errors';
import type { Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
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
});
export type SavedOrder = z.infer<typeof savedOrderSchema>;

export function savedFormOf({ subject, command, guarantee, cause }: Order, since: number): SavedOrder[] {
  if (guarantee === 'now-or-never') return [];
  const { node, user, sender } = cause;
  return [{ subject, text: command.text, guarantee, since, node, user, ...(typeof sender === 'string' && { sender }) }];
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

/** After these the command has certainly not reached the server, but another try may. */
const NOT_SENT: readonly ErrorCode[] = ['LINK_DOWN', 'LIMIT_EXCEEDED'];
/** A gateway can withdraw a token while its command is on the way. */
const UNANSWERED: readonly ErrorCode[] = ['LINK_LOST', 'NO_REPLY', 'UNAUTHENTICATED'];

export function mayHaveArrived({ code }: GeviError): boolean {
  return UNANSWERED.includes(code) || code === 'INTERNAL_ERROR';
}

export function isTriedAgain({ guarantee }: Order, { code }: GeviError): boolean {
  if (guarantee === 'now-or-never') return false;
  return NOT_SENT.includes(code) || (guarantee === 'until-delivered' && UNANSWERED.includes(code));
}

const textOf = ({ command }: Order): string => excerpt(shownText(command));

export function neverSent(order: Order, reason: Message, code: ErrorCode = 'LINK_DOWN'): GeviError {
  return new GeviError(code, TEXTS.neverSent({ command: textOf(order), reason }));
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
