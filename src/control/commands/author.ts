import { z } from 'zod';
import { issue } from '../../common/issues';
import { excerpt } from '../../common/wording';
import { isReport, type Input } from './input';
import { TEXTS } from './texts';

const LONGEST = { name: 120, reason: 1000 };

export const textSchema = z.union(
  [z.string().trim(), z.number().transform(String)],
  issue(TEXTS.expectedTextOrNumber()),
);
const optionalText = textSchema.nullish();

/** With `isLenient` the command goes on without a bad one, which is then named as unused. */
export function textIn(input: Input, name: string, length: number, isLenient: boolean): string | undefined {
  if (isLenient && !optionalText.safeParse(input.fields[name]).success) return undefined;
  const text = input.read(name, optionalText);
  if (text && text.length > length) input.front.warn(TEXTS.cutShort({ name, length }));
  return text ? excerpt(text, length) : undefined;
}

/** Who gives a command, and why. `lenient` says which of them must not hold it back. */
export function authorIn(input: Input, lenient: 'both' | 'reason' | 'none'): { by?: string; reason?: string } {
  const by = textIn(input, 'by', LONGEST.name, lenient === 'both');
  const isOfOtherCommand = isReport(input.fields) && !('command' in input.fields);
  return { by, reason: isOfOtherCommand ? undefined : textIn(input, 'reason', LONGEST.reason, lenient !== 'none') };
}
