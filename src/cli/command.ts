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
  /** What it prints is its result, so `-o` can put that into a file. */
  printsResult?: true;
  /** It takes `--encoding`. */
  readsText?: true;
  run(args: string[], options: OptionValues): ExitCode | Promise<ExitCode>;
  /** For a command with `undo`: what it says once its result has been written. */
  afterword?: string;
  /** Takes back what `run` did, when its result cannot be written. */
  undo?(args: string[], options: OptionValues): Promise<void>;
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

/** Resolves on Ctrl+C or a service manager's stop. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    process.once('SIGINT', resolve).once('SIGTERM', resolve);
  });
}
