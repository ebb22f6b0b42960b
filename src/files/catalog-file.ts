import { Catalog } from '../actions/catalog';
import { within } from '../common/errors';
import { parseJsonFile } from '../common/json';
import { LIMITS } from '../common/limits';
import { readLimitedSync } from './read-file';

/** The built-in catalog, with the site's file on top if there is one. */
export function loadCatalog(path: string | undefined): Catalog {
  if (path === undefined) return Catalog.builtIn;
  const bytes = readLimitedSync(path, LIMITS.catalogBytes);
  return within(path, () => Catalog.builtIn.extend(parseJsonFile(bytes)));
}
