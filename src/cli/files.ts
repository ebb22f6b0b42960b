import type { Catalog } from '../actions/catalog';
import { within } from '../common/errors';
import { parseJsonFile } from '../common/json';
import { LIMITS } from '../common/limits';
import { loadCatalog } from '../files/catalog-file';
import { readLimited } from '../files/read-file';
import type { FileSnapshot } from '../stores/file-snapshot';
import { FileStore } from '../stores/file-store';
import { rewriteFile } from '../files/safe-write';
import { tell, type OptionValues } from './command';

export function textOption(options: OptionValues, name: string): string | undefined {
  const value = options[name];
  return typeof value === 'string' ? value : undefined;
}

export function catalogOf(options: OptionValues): Catalog {
  return loadCatalog(textOption(options, 'catalog'));
}

export function storeAt(path: string, options: OptionValues = {}): FileStore {
  return new FileStore(path, catalogOf(options));
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`Warning: ${warning}`);
}

export async function readSetup(path: string, options?: OptionValues): Promise<FileSnapshot> {
  const snapshot = await storeAt(path, options).read();
  warn(snapshot.file().setup.warnings);
  return snapshot;
}

export async function readJson(path: string): Promise<unknown> {
  const bytes = await readLimited(path, LIMITS.jsonBytes);
  return within(path, () => parseJsonFile(bytes));
}

export function writeSetup(path: string, bytes: Buffer): Promise<void> {
  return rewriteFile(path, LIMITS.setBytes, () => bytes);
}
