import type { Message } from './messages';
import { TEXTS } from './texts';
import { excerpt } from './wording';

const LONGEST_COMPARED = 100;

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replace = (previous[column - 1] ?? 0) + (a[row - 1] === b[column - 1] ? 0 : 1);
      current.push(Math.min(replace, (previous[column] ?? 0) + 1, (current[column - 1] ?? 0) + 1));
    }
    previous = current;
  }
  return previous[b.length] ?? 0;
}

/** The candidate that `name` was most likely meant to be, if any is close: by default also one that contains it. */
export function nearest(name: string, candidates: Iterable<string>, mostEdits?: number): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let container: string | undefined;
  let bestDistance = (mostEdits ?? Math.max(2, Math.ceil(name.length / 3))) + 1;
  for (const candidate of candidates) {
    const offered = candidate.toLowerCase();
    if (mostEdits === undefined && wanted.length > 2 && offered.includes(wanted)) container ??= candidate;
    if (Math.abs(offered.length - wanted.length) >= bestDistance) continue;
    const distance = editDistance(wanted, offered);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best ?? container;
}

/** A sentence for the `and` of a message, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): Message | undefined {
  const suggestion = nearest(name, candidates);
  return suggestion === undefined ? undefined : TEXTS.didYouMean({ name: excerpt(suggestion) });
}
