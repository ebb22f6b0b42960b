import { Catalog } from '../actions/catalog';
import { catalogWarnings } from '../actions/catalog-check';
import { decodeTextFile } from '../common/encodings';
import { within } from '../common/errors';
import { parseJson } from '../common/json';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { repeatedKeys } from '../common/repeated-keys';
import { readLimitedSync } from './read-file';
import { TEXTS } from './texts';

/** The built-in catalog with a site's file on top. */
export function readCatalog(bytes: Buffer): { catalog: Catalog; warnings: Message[] } {
  const { text, guess } = decodeTextFile(bytes);
  const json = parseJson(text);
  const catalog = Catalog.builtIn.extend(json);
  const guessed = guess ? [TEXTS.guessedCatalog({ encoding: guess })] : [];
  return { catalog, warnings: [...guessed, ...repeatedKeys(text), ...catalogWarnings(json, catalog)] };
}

/** Without a path, the built-in catalog. */
export function loadCatalog(path: string | undefined, warn?: (warning: Message) => void): Catalog {
  if (path === undefined) return Catalog.builtIn;
  const bytes = readLimitedSync(path, LIMITS.catalogBytes);
  const { catalog, warnings } = within(path, () => readCatalog(bytes));
  for (const warning of warnings) warn?.(warning.at(path));
  return catalog;
}
