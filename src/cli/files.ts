import { resolve } from 'node:path';
import type { Catalog } from '../actions/catalog';
import { decodeTextFile, encodingSchema, guessWarnings, type Encoding } from '../common/encodings';
import { GeviError, within } from '../common/errors';
import { parseJson } from '../common/json';
import { LIMITS, MEGABYTE } from '../common/limits';
import { loadCatalog } from '../files/catalog-file';
import { folderError } from '../files/file-error';
import { readLimited } from '../files/read-file';
import { Inventory } from '../inventory/inventory';
import { loadInventory } from '../inventory/read-inventory';
import type { NameOf } from '../mappings/describe';
import { ROOT_NAME } from '../setup/tree';
import { FileSnapshot } from '../stores/file-snapshot';
import { FileStore } from '../stores/file-store';
import { rewriteFile, targetOf } from '../files/safe-write';
import { readOptions, UsageError, type OptionValues } from './command';
import { tell } from './output';

/** In place of a file's name. */
export const STANDARD_STREAM = '-';

export function textOption(options: OptionValues, name: string): string | undefined {
  const value = options[name];
  return typeof value === 'string' ? value : undefined;
}

export function encodingOf(options: OptionValues): Encoding | undefined {
  return readOptions({ encoding: encodingSchema.optional() }, options).encoding;
}

export function catalogOf(options: OptionValues): Catalog {
  return loadCatalog(textOption(options, 'catalog'));
}

export function storeAt(path: string, options: OptionValues): FileStore {
  return new FileStore(path, catalogOf(options), encodingOf(options));
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`Warning: ${warning}`);
}

export const nameOf = (path: string): string => (path === STANDARD_STREAM ? 'standard input' : path);

let hasReadStandardInput = false;

export async function readInput(path: string, maxBytes: number): Promise<Buffer> {
  if (path !== STANDARD_STREAM) return readLimited(path, maxBytes);
  if (hasReadStandardInput) throw new UsageError('Only one file can come from standard input.');
  hasReadStandardInput = true;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > maxBytes)
      throw new GeviError('LIMIT_EXCEEDED', `Standard input is larger than the limit of ${maxBytes / MEGABYTE} MB.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readSetup(path: string, options: OptionValues): Promise<FileSnapshot> {
  const [bytes, catalog] = [await readInput(path, LIMITS.setBytes), catalogOf(options)];
  const snapshot = within(nameOf(path), () => new FileSnapshot(bytes, catalog, encodingOf(options)));
  warn(snapshot.file().setup.warnings);
  return snapshot;
}

export async function readJson(path: string, options: OptionValues): Promise<unknown> {
  const { text, guess } = decodeTextFile(await readInput(path, LIMITS.jsonBytes), encodingOf(options));
  warn(guessWarnings(guess).map((warning) => `${nameOf(path)}: ${warning}`));
  return within(nameOf(path), () => parseJson(text));
}

/** The names in the file of `--inventory`. */
export function deviceNamesOf(options: OptionValues): NameOf | undefined {
  const path = textOption(options, 'inventory');
  if (path === undefined) return undefined;
  const { list, warnings } = loadInventory(path, encodingOf(options));
  const inventory = new Inventory(list);
  warn(warnings);
  return (kind, number) => inventory.nameOf(kind, number);
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const real = (path: string): Promise<string> => targetOf(path).catch(() => resolve(path));
  return a !== STANDARD_STREAM && (await real(a)) === (await real(b));
}

/** A file that is there is kept as a backup. `check` may refuse to replace it. */
export async function writeOutput(path: string, bytes: Buffer, check?: (old: Buffer) => void): Promise<void> {
  if (path === STANDARD_STREAM) process.stdout.write(bytes);
  else if (/[\\/]$/.test(path)) throw folderError(path);
  else await rewriteFile(path, LIMITS.jsonBytes, (old) => (old && check?.(old), bytes));
}

/** For a result that is no setup, so that a slip of the hand replaces neither one nor the gateway's logins. */
export function writeDocument(path: string, bytes: Buffer): Promise<void> {
  return writeOutput(path, bytes, (old) => {
    if (old.subarray(0, ROOT_NAME.length + 2).includes(ROOT_NAME))
      throw new GeviError('FILE_ERROR', `${path} is a .set file, and is not replaced. Name another file.`);
    const logins = /"format":\s*"geviflow-(tokens|users)"/.exec(old.toString('latin1', 0, 200))?.[1];
    if (logins)
      throw new GeviError('FILE_ERROR', `${path} holds a gateway's ${logins}, and is not replaced. Name another file.`);
  });
}
