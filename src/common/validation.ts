import { z } from 'zod';
import { readAmount, type TimeUnit } from './amounts';
import { GeviError, type ErrorCode } from './errors';
import { explainIssues, issue, STANDARD_ISSUE } from './issues';
import type { Phrase } from './messages';
import { TEXTS, VALUE_TEXTS } from './texts';

const EXPECTED_FLAG = issue(VALUE_TEXTS.expectedFlag());
export const EXPECTED_NUMBER = issue(VALUE_TEXTS.expectedNumber());
export const EXPECTED_SECONDS = issue(VALUE_TEXTS.expectedSeconds());
export const EXPECTED_MILLISECONDS = issue(VALUE_TEXTS.expectedMilliseconds());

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

/** A quantity, which may be typed as `2,5`, or as `10 s` where it has a `unit`. A bare `1.500` is 1.5, as it was released. */
export function amount<T extends z.ZodType>(schema: T, unit?: TimeUnit): z.ZodPreprocess<z.ZodPreprocess<T>> {
  return z.preprocess(
    (value) => (typeof value === 'string' ? (readAmount(value, unit) ?? value) : value),
    numeric(schema),
  );
}

/** A list, one item, or text with commas between the items. */
export function listOf<T extends z.ZodType>(item: T): z.ZodType<z.infer<T>[]> {
  const toList = (value: unknown): unknown[] =>
    (typeof value === 'string' ? value.split(',') : [value].flat()).filter((part) => !isBlank(part));
  return z.preprocess(toList, z.array(item).default([]));
}

/** A checkbox, which an environment variable fills with text. */
export function flag(fallback: boolean): z.ZodType<boolean> {
  return field(z.union([z.boolean(), z.stringbool()], EXPECTED_FLAG).default(fallback));
}

/** One of a few words, in any letter case. */
export function choice<const T extends readonly string[]>(words: T): z.ZodType<T[number]> {
  // The name of a variable that is not set keeps its case, for the error.
  const isWord = (value: unknown): value is string => typeof value === 'string' && !value.startsWith('$');
  return z.preprocess((value) => (isWord(value) ? value.trim().toLowerCase() : value), z.enum(words));
}

const PARSING = { reportInput: true, error: () => STANDARD_ISSUE };

/** `subject` follows "Check", so in German it is in the accusative. */
export function validate<T>(schema: z.ZodType<T>, input: unknown, code: ErrorCode, subject: Phrase): T {
  const result = schema.safeParse(input, PARSING);
  if (result.success) return result.data;
  const problem = explainIssues(result.error.issues, code === 'BAD_SETTINGS');
  throw new GeviError(code, TEXTS.check({ subject, problem }));
}
