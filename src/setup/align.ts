import { getOrCreate } from '../common/collections';

/**
 * Pairs items of two lists, each at most once: first those that `keys[0]` finds equal, then of the rest those that
 * `keys[1]` does, and so on. Returns, for each index of `after` that found a partner, the index in `before`.
 */
export function pairByKeys<A, B>(
  before: readonly A[],
  after: readonly B[],
  keys: readonly (readonly [
    (item: A, index: number) => string | undefined,
    (item: B, index: number) => string | undefined,
  ])[],
): Map<number, number> {
  const partners = new Map<number, number>();
  const taken = new Set<number>();
  for (const [keyBefore, keyAfter] of keys) {
    const waiting = new Map<string, number[]>();
    for (let index = before.length - 1; index >= 0; index--) {
      const key = taken.has(index) ? undefined : keyBefore(before[index] as A, index);
      if (key !== undefined) getOrCreate(waiting, key, () => []).push(index);
    }
    after.forEach((item, index) => {
      const key = partners.has(index) ? undefined : keyAfter(item, index);
      const partner = key === undefined ? undefined : waiting.get(key)?.pop();
      if (partner === undefined) return;
      partners.set(index, partner);
      taken.add(partner);
    });
  }
  return partners;
}

/** The largest set of the numbers that is in rising order as it stands. */
export function longestRisingRun(numbers: readonly number[]): Set<number> {
  const ends: number[] = [];
  const previous = new Map<number, number | undefined>();
  for (const number of numbers) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle] ?? 0) < number) low = middle + 1;
      else high = middle;
    }
    previous.set(number, ends[low - 1]);
    ends[low] = number;
  }
  const run = new Set<number>();
  for (let number = ends.at(-1); number !== undefined; number = previous.get(number)) run.add(number);
  return run;
}
