import { z } from 'zod';
import type { Cause } from '../../site/traffic';
import { nodeOf, PRIORITIES } from './state';

/** An alarm's wish to show a camera. */
export const claimSchema = z.object({
  alarm: z.string(),
  name: z.string(),
  camera: z.int(),
  rank: z.int(),
  /** Higher for an alarm that started later. */
  order: z.number(),
  keepManual: z.boolean(),
  /** Only a more urgent alarm may switch its monitor. */
  hold: z.boolean().optional(),
  isAcknowledged: z.boolean().optional(),
});
export type Claim = z.infer<typeof claimSchema>;

/** Below that of any fresh alarm. */
export const staleRank = (rank: number): number => (rank < 0 ? rank : rank - PRIORITIES.length);
export const isStaleClaim = (claim: Claim | undefined): boolean => claim !== undefined && claim.rank < 0;

export const isHolding = (claim: Claim): boolean => claim.hold === true && !isStaleClaim(claim);

export const causeOf = ({ alarm, name }: Claim): Cause => ({ node: { id: nodeOf(alarm), name } });

type Comparison = (a: Claim, b: Claim) => number;

const byUrgency: Comparison = (a, b) => a.rank - b.rank || Number(isHolding(a)) - Number(isHolding(b));

/** The newer wins, but of two that hold, the older. */
const byAge: Comparison = (a, b) => (isHolding(a) ? b.order - a.order : a.order - b.order);

/** Above 0 where `a` wins: the higher priority, then one that holds, then by age. */
export const compareClaims: Comparison = (a, b) => byUrgency(a, b) || byAge(a, b);

/** Within one priority, an alarm that nobody has acknowledged needs a monitor of a pool more. */
export const compareNeeds: Comparison = (a, b) =>
  byUrgency(a, b) || Number(b.isAcknowledged ?? false) - Number(a.isAcknowledged ?? false) || byAge(a, b);

/** Lists of claims are kept sorted, with the winner last, so that thousands on one monitor cost no more than a few. */
function placeAfter(claims: readonly Claim[], claim: Claim, compare: Comparison): number {
  let [low, high] = [0, claims.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compare(claims[middle] ?? claim, claim) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function addClaim(claims: Claim[], claim: Claim, compare = compareClaims): void {
  claims.splice(placeAfter(claims, claim, compare), 0, claim);
}

export function removeClaim(claims: Claim[], claim: Claim, compare = compareClaims): void {
  const index = claims.lastIndexOf(claim, placeAfter(claims, claim, compare) - 1);
  if (index >= 0) claims.splice(index, 1);
}

/** Changes when another alarm wins, or the winner is retriggered or gets another camera. */
export function winnerKey(claims: readonly Claim[]): string | null {
  const winner = claims.at(-1);
  return winner ? `${winner.alarm} ${winner.order} ${winner.camera}` : null;
}
