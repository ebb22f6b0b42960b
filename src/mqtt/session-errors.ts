import { connectionProblem } from '../common/connection-problem';
import { GeviError, messageOf, systemCodeOf } from '../common/errors';
import type { Phrase } from '../common/messages';
import { excerpt } from '../common/wording';
import { BROKER_TEXTS } from './broker-texts';
import { meaningOf, REASON } from './reason-codes';

/** Reason codes, of MQTT 3.1.1 and of 5. */
const BAD_LOGIN = [4, 5, 134, 135];
const BAD_VERSION = [1, 132];
const MALFORMED_PACKET = 129;

export const reasonCodeOf = (error: unknown): number =>
  error instanceof Error && 'code' in error && typeof error.code === 'number' ? error.code : 0;

export const causeOf = (error: unknown): Phrase =>
  error instanceof GeviError ? error.problem : excerpt(messageOf(error));

/** An older broker says so, answers in its own form, or just hangs up. */
export function suggestsOlderBroker(error: unknown): boolean {
  const code = reasonCodeOf(error);
  return (
    BAD_VERSION.includes(code) ||
    code === MALFORMED_PACKET ||
    (code === 0 && [undefined, 'ECONNRESET'].includes(systemCodeOf(error)))
  );
}

export const unsuitable = (host: string, reason: number): GeviError =>
  new GeviError('NOT_SUPPORTED', BROKER_TEXTS.unsuitable({ host, cause: meaningOf(reason).cause }));

/** Why a connection has ended, from the client's first error. */
export function explainEnd(host: string, error: unknown): GeviError {
  const reason = reasonCodeOf(error);
  if (error instanceof GeviError) return error;
  if (BAD_LOGIN.includes(reason)) return new GeviError('UNAUTHENTICATED', BROKER_TEXTS.refusedLogin({ host }));
  if (reason === REASON.noRetain || reason === REASON.noQos) return unsuitable(host, reason);
  if (error === undefined) return new GeviError('LINK_DOWN', BROKER_TEXTS.closed({ host }));
  const problem = systemCodeOf(error)
    ? BROKER_TEXTS.unreachable({ host, problem: connectionProblem(error) })
    : BROKER_TEXTS.failed({ host, cause: causeOf(error) });
  return new GeviError('LINK_DOWN', problem);
}
