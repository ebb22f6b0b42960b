import { messageOf, systemCodeOf } from '../common/errors';
import { asciiJson } from '../common/json';
import { inWords, type Phrase } from '../common/messages';
import { EXIT } from './command';

const LINES_PER_WRITE = 2000;

let collected: Buffer[] | undefined;
const closing = new AbortController();

/** Aborted when nobody reads standard output any longer. */
export const outputClosed = closing.signal;

/** A reader such as `head` that has seen enough changes neither the work nor the exit code. */
export function watchOutput(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error) => {
    if (outputClosed.aborted) return;
    closing.abort();
    if (systemCodeOf(error) === 'EPIPE') return;
    tell(`Cannot write the result: ${messageOf(error)}`);
    process.on('exit', () => (process.exitCode ||= EXIT.finding));
  });
}

/** Runs `work`, and gives what it would have printed. */
export async function collecting<T>(work: () => T | Promise<T>): Promise<[T, Buffer]> {
  const pieces = (collected = []);
  try {
    return [await work(), Buffer.concat(pieces)];
  } finally {
    collected = undefined;
  }
}

function write(text: string, done?: () => void): void {
  collected?.push(Buffer.from(text));
  if (collected ?? outputClosed.aborted) done?.();
  else process.stdout.write(text, done);
}

/** A result, on standard output. */
export function print(text: string): void {
  write(`${text}\n`);
}

/** Rejects if it does not get out. */
export function printWhole(bytes: Buffer): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(bytes, (error) => (error ? reject(error) : resolve())));
}

/** Waits for a slow reader, so that a long result is never held in memory twice. */
export async function printLines(lines: Iterable<string>, change = (text: string): string => text): Promise<void> {
  const batch: string[] = [];
  for (const line of lines) {
    if (batch.push(line) < LINES_PER_WRITE) continue;
    await new Promise<void>((resolve) => write(change(`${batch.splice(0).join('\n')}\n`), resolve));
  }
  if (batch.length > 0) print(change(batch.join('\n')));
}

export function printJson(value: unknown): void {
  print(asciiJson(JSON.stringify(value, null, 2)));
}

export function printJsonLine(value: unknown): void {
  print(asciiJson(JSON.stringify(value)));
}

/** A message for the user, on standard error. */
export function tell(text: Phrase): void {
  process.stderr.write(`${inWords(text)}\n`);
}

export function warn(warnings: readonly Phrase[]): void {
  for (const warning of warnings) tell(`Warning: ${inWords(warning)}`);
}
