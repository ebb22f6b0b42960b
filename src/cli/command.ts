import { once } from 'node:events';
import { z } from 'zod';
import { messageOf } from '../common/errors';
import { validate } from '../common/validation';

export const EXIT = { ok: 0, finding: 1, usage: 2 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export class UsageError extends Error {}

export interface Option {
  /** The placeholder of the option's value; a flag has none. */
  value?: string;
  short?: string;
  required?: boolean;
  /** The flag with which a required option can be left out. */
  requiredUnless?: string;
  help: string;
}

export type OptionValues = Readonly<Record<string, string | boolean | undefined>>;

export interface Command {
  /** The words after `gevi`. */
  name: string;
  /** Placeholders of the arguments, which are all required. */
  args: string[];
  summary: string;
  options: Record<string, Option>;
  run(args: string[], options: OptionValues): ExitCode | Promise<ExitCode>;
}

/** Runs a check of the command line, whose failure is bad usage and not bad input. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

export function readOptions<Shape extends z.ZodRawShape>(
  shape: Shape,
  options: OptionValues,
): z.infer<z.ZodObject<Shape>> {
  return asUsage(() => validate(z.object(shape), options, 'BAD_INPUT', 'the options'));
}

/** A result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

const LINES_PER_WRITE = 2000;

/** Waits for a slow reader, so that a long result is never held in memory twice. */
export async function printLines(lines: Iterable<string>): Promise<void> {
  const batch: string[] = [];
  for (const line of lines) {
    if (batch.push(line) < LINES_PER_WRITE) continue;
    if (!process.stdout.write(`${batch.splice(0).join('\n')}\n`)) await once(process.stdout, 'drain');
  }
  if (batch.length > 0) print(batch.join('\n'));
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** A message for the user, on standard error. */
export function tell(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Resolves on Ctrl+C or a service manager's stop. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    process.once('SIGINT', resolve).once('SIGTERM', resolve);
  });
}
