import { z } from 'zod';
import { GeviError, type ErrorCode } from './errors';
import { notSet, unsetVariableIn } from './variables';
import { describe, excerpt } from './wording';

const ISSUES_SHOWN = 3;

export function isBlank(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}

/** A form field: left out or empty, it takes the default. */
export function field<T extends z.ZodType>(schema: T): z.ZodPreprocess<T> {
  return z.preprocess((value) => (isBlank(value) ? undefined : value), schema);
}

/** A number that may arrive as a string. */
export function numeric<T extends z.ZodType>(schema: T): z.ZodPreprocess<T> {
  return z.preprocess((value) => {
    if (isBlank(value)) return undefined;
    return typeof value === 'string' && /^\s*-?\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value;
  }, schema);
}

/** A list, one item, or text with commas between the items. */
export function listOf<T extends z.ZodType>(item: T): z.ZodType<z.infer<T>[]> {
  const toList = (value: unknown): unknown[] =>
    (typeof value === 'string' ? value.split(',') : [value].flat()).filter((part) => !isBlank(part));
  return z.preprocess(toList, z.array(item).default([]));
}

/** A checkbox, which an environment variable fills with text. */
export function flag(fallback: boolean): z.ZodType<boolean> {
  return field(z.union([z.boolean(), z.stringbool()], 'expected true or false').default(fallback));
}

/** One of a few words, in any letter case. */
export function choice<const T extends readonly string[]>(words: T): z.ZodType<T[number]> {
  return z.preprocess((value) => (typeof value === 'string' ? value.trim().toLowerCase() : value), z.enum(words));
}

function explain(issue: z.core.$ZodIssue): string {
  const place = excerpt(z.core.toDotPath(issue.path));
  const unset = typeof issue.input === 'string' ? unsetVariableIn(issue.input) : undefined;
  let problem = excerpt(issue.message.replace(/^Invalid (input|option): /, ''), 300);
  if (unset) problem = notSet(unset);
  else if (issue.code === 'invalid_value') problem += `, got ${describe(issue.input)}`;
  else if (issue.code === 'invalid_type' && issue.input === undefined) problem = 'is missing';
  return place === '' ? problem : `${place}: ${problem}`;
}

export function validate<T>(schema: z.ZodType<T>, input: unknown, code: ErrorCode, subject: string): T {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, ISSUES_SHOWN).map(explain);
  throw new GeviError(code, `Check ${subject}: ${problems.join('; ')}.`);
}
