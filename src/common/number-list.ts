import { z } from 'zod';
import { issue, refuse } from './issues';
import { LIMITS } from './limits';
import { VALUE_TEXTS } from './texts';
import { quoted } from './wording';

const HIGHEST = 2 ** 31 - 1;

/** A number, a list, or text such as `1, 2, 10-20`. Each number comes once, in the order given. */
export const numberListSchema = z
  .union([z.number(), z.string(), z.array(z.union([z.number(), z.string()]))], issue(VALUE_TEXTS.expectedNumbers()))
  .transform((given, context) => {
    const numbers = new Set<number>();
    const text = [given].flat().join();
    let count = 0;
    for (const part of text
      .replace(/ ?(-|–|\.\.) ?/g, '-')
      .split(/[,;\s]+/)
      .filter(Boolean)) {
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
      const [from, to] = [Number(first), Number(last)];
      if (!(from <= to && to <= HIGHEST)) return refuse(context, VALUE_TEXTS.noNumberOrRange({ part: quoted(part) }));
      count += to - from + 1;
      if (count > LIMITS.listedNumbers) return refuse(context, VALUE_TEXTS.tooManyNumbers());
      for (let number = from; number <= to; number++) numbers.add(number);
    }
    return numbers.size > 0 ? [...numbers] : refuse(context, VALUE_TEXTS.expectedNumbers());
  });
