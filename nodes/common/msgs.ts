import { randomBytes } from 'node:crypto';
import type { Server } from '../../host/server-node';
import type { Origin } from '../../src/actions/command';
import { copyParams, copyValue, PRODUCTS } from '../../src/actions/types';
import { BoundedMap } from '../../src/common/collections';
import { LIMITS } from '../../src/common/limits';
import { isRecord } from '../../src/common/records';
import type { Heard } from '../../src/site/traffic';

export interface Msg {
  _msgid?: string;
  topic?: string;
  payload?: unknown;
  gevi?: unknown;
  [property: string]: unknown;
}

const ROUND_MEMORY_MS = 1000;

/** A function node that builds a new msg drops `gevi` but keeps the id, so the id can still give a loop away. */
const roundsByMsgId = new BoundedMap<string, { round: number; time: number }>(LIMITS.waitingCommands);

const ids = { prefix: '', count: 0 };

/** As unique as Node-RED's ids, which take longer to make than an action takes to parse. */
function nextId(): string {
  if (ids.count % 0x10000 === 0) ids.prefix = randomBytes(6).toString('hex');
  return ids.prefix + (ids.count++ % 0x10000).toString(16).padStart(4, '0');
}

/** A received action as a msg that shares no object with any other. */
export function actionMsg(
  { action, time, own, round, replayed }: Heard,
  source: Pick<Server, 'name' | 'product'>,
): Msg {
  const { name, params, args, text } = action;
  const gevi = { server: source.name, product: source.product, text, args: args.map(copyValue), time, own };
  const msg: Msg = { _msgid: nextId(), topic: name, payload: { name, params: copyParams(params) }, gevi };
  if (replayed) annotate(msg, { replayed });
  return withRound(msg, round);
}

/** Marks a msg that our own commands have led to, so that a loop can be cut. */
export function withRound(msg: Msg, round: number): Msg {
  if (round === 0) return msg;
  msg._msgid ??= nextId();
  roundsByMsgId.set(msg._msgid, { round, time: performance.now() });
  return annotate(msg, { round });
}

export function roundOf(msg: Msg): number {
  if (isRecord(msg.gevi) && typeof msg.gevi.round === 'number') return msg.gevi.round;
  const remembered = roundsByMsgId.get(msg._msgid ?? '');
  return remembered && performance.now() - remembered.time < ROUND_MEMORY_MS ? remembered.round : 0;
}

export function originOf({ gevi }: Msg): Origin | undefined {
  if (!isRecord(gevi) || typeof gevi.text !== 'string') return undefined;
  const product = PRODUCTS.find((name) => name === gevi.product);
  return product && { text: gevi.text, product };
}

/** Adds to `msg.gevi` without writing into an object that another msg may share. */
export function annotate(msg: Msg, details: Record<string, unknown>): Msg {
  msg.gevi = { ...(isRecord(msg.gevi) ? msg.gevi : undefined), ...details };
  return msg;
}

/** Whether a node of this pack has made it from what a server reported, and not from a value that a gap has outdated. */
export const isFromServer = ({ gevi }: Msg): boolean => isRecord(gevi) && 'server' in gevi && gevi.stale !== true;

/** It is for the first node that gets it: what that one sets off must not be refused halfway. */
export function takeExpiry(msg: Msg): unknown {
  if (!isRecord(msg.gevi) || msg.gevi.expires === undefined) return undefined;
  const { expires, ...rest } = msg.gevi;
  msg.gevi = rest;
  return expires;
}
