import { z } from 'zod';
import { LIMITS } from './limits';
import { describe } from './wording';

const HIGHEST = 2 ** 31 - 1;

/** A number, a list, or text such as `1, 2, 10-20`. Each number comes once, in the order given. */
export const numberListSchema = z
  .union([z.number(), z.string(), z.array(z.union([z.number(), z.string()]))], 'expected numbers, such as 1,2,10-20')
  .transform((given, context) => {
    const refuse = (message: string): never => {
      context.addIssue({ code: 'custom', message });
      return z.NEVER;
    };
    const numbers = new Set<number>();
    const text = [given].flat().join();
    let count = 0;
    for (const part of text
      .replace(/ ?(-|–|\.\.) ?/g, '-')
      .split(/[,;\s]+/)
      .filter(Boolean)) {
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
      const [from, to] = [Number(first), Number(last)];
      if (!(from <= to && to <= HIGHEST))
        return refuse(`${describe(part)} is no number, nor a rising range such as 10-20`);
      count += to - from + 1;
      if (count > LIMITS.listedNumbers) return refuse('more numbers than the limit of 100,000');
      for (let number = from; number <= to; number++) numbers.add(number);
    }
    return numbers.size > 0 ? [...numbers] : refuse('expected numbers, such as 1,2,10-20');
  });
