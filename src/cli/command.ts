import { z } from 'zod';
import { GeviError, problemOf } from '../common/errors';
import type { Message } from '../common/messages';
import { validate } from '../common/validation';
import { TEXTS } from './texts';

export const EXIT = { ok: 0, finding: 1, usage: 2 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export class UsageError extends GeviError {
  constructor(problem: Message) {
    super('BAD_INPUT', problem);
  }
}

/** What an argument or an option takes. Its kind decides how repeats are treated, and which files must differ. */
export interface Value {
  /** The placeholder in the help. */
  name: string;
  kind: 'text' | 'list' | 'input' | 'base' | 'output' | 'program';
  /** The files that the value stands for, where that is not just the one that it names. */
  paths?: (value: string) => string[];
}

/** Anything but the name of a file. */
export const plain = (name: string): Value => ({ name, kind: 'text' });
/** Items with commas between them. Those of a repeated option add up. */
export const LIST: Value = { name: 'LIST', kind: 'list' };
/** A file that is only read. */
export const inputFile = (name = 'FILE'): Value => ({ name, kind: 'input' });
/** A file that is read, and that `-o` may replace with its edited form. */
export const BASE_FILE: Value = { name: 'FILE', kind: 'base' };
/** A file that is written, whether or not it is read first. */
export const outputFile = (name = 'FILE'): Value => ({ name, kind: 'output' });

export interface Option {
  /** A flag has none. */
  value?: Value;
  short?: string;
  required?: boolean;
  /** The flag with which a required option can be left out. */
  requiredUnless?: string;
  /** The default, for a file that is used even if it is not named. */
  fallback?: (options: OptionValues) => string;
  /** Why the option has no effect in this call, such as "without --replay". */
  unused?: (options: OptionValues) => string | false;
  help: string;
}

export type OptionValues = Readonly<Record<string, string | boolean | undefined>>;

/** For `unused`: the option needs one of these. */
export const without =
  (...names: string[]): NonNullable<Option['unused']> =>
  (options) =>
    names.every((name) => !options[name]) && `without ${names.map((name) => `--${name}`).join(' or ')}`;

export function textOption(options: OptionValues, name: string): string | undefined {
  const value = options[name];
  return typeof value === 'string' ? value : undefined;
}

export interface Command {
  /** The words after `gevi`. */
  name: string;
  /** All are required. */
  args: Value[];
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
    throw new UsageError(problemOf(error));
  }
}

export function readOptions<Shape extends z.ZodRawShape>(
  shape: Shape,
  options: OptionValues,
): z.infer<z.ZodObject<Shape>> {
  return asUsage(() => validate(z.object(shape), options, 'BAD_INPUT', TEXTS.theOptions()));
}

/** Resolves on Ctrl+C or a service manager's stop. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    process.once('SIGINT', resolve).once('SIGTERM', resolve);
  });
}
