import type { Catalog } from '../../actions/catalog';
import { getOrCreate } from '../../common/collections';
import type { Folder } from '../../setup/tree';
import { readMapping, ruleFolders, type Mapping } from '../../setup/views/mappings';
import { contentOfKey, mappingKeys } from './provenance';

export interface Stored {
  rule: Folder;
  mapping: Mapping;
}

/** The mappings of the base file, each of which one drawn mapping can stand for. */
export class BaseMappings {
  private readonly byKey = new Map<string, Stored>();
  private readonly byContent = new Map<string, Stored[]>();
  private readonly claimed = new Set<Stored>();

  constructor(root: Folder, catalog: Catalog) {
    const keys = mappingKeys(root);
    ruleFolders(root).forEach((rule, index) => {
      const [key, stored] = [keys[index] ?? '', { rule, mapping: readMapping(rule, catalog) }];
      this.byKey.set(key, stored);
      getOrCreate(this.byContent, contentOfKey(key), () => []).push(stored);
    });
  }

  get all(): Stored[] {
    return [...this.byKey.values()];
  }

  has(key: string): boolean {
    return this.byKey.has(key);
  }

  isClaimed(stored: Stored): boolean {
    return this.claimed.has(stored);
  }

  /** When one of several equal mappings has gone, the others have new keys. */
  claim(key: string): Stored | undefined {
    const candidates = this.has(key) ? [this.byKey.get(key)] : this.byContent.get(contentOfKey(key));
    const stored = candidates?.find((candidate) => candidate && !this.claimed.has(candidate));
    if (stored) this.claimed.add(stored);
    return stored;
  }
}
