import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Catalog } from '../actions/catalog';
import { decodeTextFile, encodingSchema, guessWarnings, type Encoding } from '../common/encodings';
import { GeviError, within } from '../common/errors';
import { parseJson } from '../common/json';
import { LIMITS, MEGABYTE } from '../common/limits';
import type { Message, Phrase } from '../common/messages';
import { warnOnce } from '../common/unused';
import { loadCatalog } from '../files/catalog-file';
import { folderError } from '../files/file-error';
import { readLimited } from '../files/read-file';
import { rewriteFile, targetOf } from '../files/safe-write';
import { Inventory } from '../inventory/inventory';
import { loadInventory } from '../inventory/read-inventory';
import type { NameOf } from '../mappings/describe';
import { repeatedKeys } from '../common/repeated-keys';
import { ROOT_NAME } from '../setup/tree';
import { FileSnapshot } from '../stores/file-snapshot';
import { FileStore } from '../stores/file-store';
import { readOptions, textOption, UsageError, type OptionValues } from './command';
import { warn } from './output';
import { TEXTS } from './texts';

/** In place of a file's name. */
export const STANDARD_STREAM = '-';
/** Enough to tell what a file is. */
const HEAD_BYTES = 200;

export function encodingOf(options: OptionValues): Encoding | undefined {
  return readOptions({ encoding: encodingSchema.optional() }, options).encoding;
}

/** A command may read one file several times. */
export const warnOfFile = warnOnce((warning) => warn([warning]));

export function catalogOf(options: OptionValues): Catalog {
  return loadCatalog(textOption(options, 'catalog'), warnOfFile);
}

export function storeAt(path: string, options: OptionValues): FileStore {
  return new FileStore(path, catalogOf(options), encodingOf(options));
}

export const nameOf = (path: string): Phrase => (path === STANDARD_STREAM ? TEXTS.standardInput() : path);

let hasReadStandardInput = false;

export async function readInput(path: string, maxBytes: number): Promise<Buffer> {
  if (path !== STANDARD_STREAM) return readLimited(path, maxBytes);
  if (hasReadStandardInput) throw new UsageError(TEXTS.standardInputTwice());
  hasReadStandardInput = true;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > maxBytes)
      throw new GeviError('LIMIT_EXCEEDED', TEXTS.standardInputTooLarge({ megabytes: maxBytes / MEGABYTE }));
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
  const warnAt = (warnings: Message[]): void => warn(warnings.map((warning) => warning.at(nameOf(path))));
  warnAt(guessWarnings(guess));
  const json = within(nameOf(path), () => parseJson(text));
  warnAt(repeatedKeys(text));
  return json;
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

function protectLogins(path: string, old: Buffer): void {
  const logins = /"format":\s*"geviflow-(tokens|users)"/.exec(old.toString('latin1', 0, HEAD_BYTES))?.[1];
  if (logins) throw new GeviError('FILE_ERROR', TEXTS[logins === 'tokens' ? 'holdsTokens' : 'holdsUsers']({ path }));
}

function protectSetup(path: string, old: Buffer): void {
  if (old.subarray(0, ROOT_NAME.length + 2).includes(ROOT_NAME))
    throw new GeviError('FILE_ERROR', TEXTS.isSetup({ path }));
}

/** Refuses a setup or a file of logins as a file that the gateway keeps. */
export async function checkGatewayFile(path: string): Promise<void> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return;
  // An audit file may be open to appending only.
  const head = await buffer(createReadStream(path, { end: HEAD_BYTES })).catch(() => Buffer.alloc(0));
  protectLogins(path, head);
  protectSetup(path, head);
}

/** A file that is there is kept as a backup. `check` may refuse to replace it, and logins are never replaced. */
export async function writeOutput(path: string, bytes: Buffer, check?: (old: Buffer) => void): Promise<void> {
  if (path === STANDARD_STREAM) process.stdout.write(bytes);
  else if (/[\\/]$/.test(path)) throw folderError(path);
  else
    await rewriteFile(path, LIMITS.jsonBytes, (old) => {
      if (!old) return bytes;
      protectLogins(path, old);
      check?.(old);
      return bytes;
    });
}

/** For a result that is no setup, and so must not replace one. */
export function writeDocument(path: string, bytes: Buffer): Promise<void> {
  return writeOutput(path, bytes, (old) => protectSetup(path, old));
}
