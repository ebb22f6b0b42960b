import { isIP } from 'node:net';
import { z } from 'zod';
import { problemOf, systemCodeOf } from '../common/errors';
import { issue } from '../common/issues';
import type { Message } from '../common/messages';
import { REASONS, TEXTS } from './texts';

export interface Address {
  host: string;
  port: number;
}

/** The error never repeats the value: a pasted URL may hold a password. */
export const hostSchema = z
  .string()
  .trim()
  .transform((host) => host.replace(/^\[(.*)\]$/, '$1'))
  .refine((host) => isIP(host) !== 0 || /^[\p{L}\p{N}_.-]{1,255}$/u.test(host), issue(TEXTS.expectedHost()));

export const portSchema = z.int(issue(TEXTS.expectedPort())).min(1).max(65535);

/** The vendor's closed SDK protocol. */
export function isSdkPort(port: number): boolean {
  return port >= 7700 && port <= 7703;
}

export function formatHost(host: string): string {
  return host.includes(':') ? `[${host}]` : host;
}

/** A URL has an IPv6 address in brackets, which a socket does not take. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

export function formatAddress({ host, port }: Address): string {
  return `${formatHost(host)}:${port}`;
}

export function explainSocketError(error: unknown, peer: Address): Message {
  const [address, { host }] = [formatAddress(peer), peer];
  switch (systemCodeOf(error)) {
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return REASONS.unknownHost({ host });
    case 'ECONNREFUSED':
      return REASONS.refused({ address });
    case 'EHOSTUNREACH':
    case 'ENETUNREACH':
      return REASONS.noRoute({ host });
    case 'ETIMEDOUT':
      return REASONS.timedOut({ address });
    case 'ECONNRESET':
    case 'EPIPE':
      return REASONS.reset({ address });
    default:
      return REASONS.failed({ address, cause: problemOf(error) });
  }
}
