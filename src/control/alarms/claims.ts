import { z } from 'zod';
import { PRIORITIES } from './state';

/** An alarm's wish to show a camera. */
export const claimSchema = z.object({
  alarm: z.string(),
  name: z.string(),
  camera: z.int(),
  rank: z.int(),
  /** Higher for an alarm that started later. */
  order: z.number(),
  keepManual: z.boolean(),
});
export type Claim = z.infer<typeof claimSchema>;

/** Below that of any fresh alarm. */
export const staleRank = (rank: number): number => (rank < 0 ? rank : rank - PRIORITIES.length);
export const isStaleClaim = (claim: Claim | undefined): boolean => claim !== undefined && claim.rank < 0;

type Ranked = Pick<Claim, 'rank' | 'order'>;

/** Above 0 where `a` wins: the higher priority, and then the newer. */
export const compareClaims = (a: Ranked, b: Ranked): number => a.rank - b.rank || a.order - b.order;

/** Lists of claims are kept sorted, with the winner last, so that thousands on one monitor cost no more than a few. */
function placeAfter(claims: readonly Claim[], claim: Claim): number {
  let [low, high] = [0, claims.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareClaims(claims[middle] ?? claim, claim) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function addClaim(claims: Claim[], claim: Claim): void {
  claims.splice(placeAfter(claims, claim), 0, claim);
}

export function removeClaim(claims: Claim[], claim: Claim): void {
  const index = claims.lastIndexOf(claim, placeAfter(claims, claim) - 1);
  if (index >= 0) claims.splice(index, 1);
}

/** Changes when another alarm wins, or the winner is retriggered or gets another camera. */
export function winnerKey(claims: readonly Claim[]): string | null {
  const winner = claims.at(-1);
  return winner ? `${winner.alarm} ${winner.order} ${winner.camera}` : null;
}
