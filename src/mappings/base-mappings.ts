import type { Catalog } from '../actions/catalog';
import type { Product } from '../actions/types';
import { getOrCreate } from '../common/collections';
import { shortHash } from '../common/hash';
import { MappingContext } from '../setup/edits/mapping-context';
import type { Folder } from '../setup/tree';
import { numberRepeats } from '../setup/views/mapping-keys';
import { listMappings, ruleFolders, type Mapping } from '../setup/views/mappings';
import { knownAliases, listServers, type RecorderServer } from '../setup/views/servers';
import { keyOfRule } from './history/revision';

export interface Stored {
  /** Depends on all its entries and not on its number. */
  key: string;
  rule: Folder;
  mapping: Mapping;
}

/** The same for mappings with equal content, whose keys differ only by their order. */
export const contentOfKey = (key: string): string => key.replace(/-\d+$/, '');

/** The mappings of a file, found by content. Each can be claimed by one drawing or one group of rows. */
export class BaseMappings {
  readonly all: Stored[];
  readonly mappings: Mapping[];
  readonly servers: RecorderServer[];
  readonly aliases: Map<string, Set<Product>>;
  /** Changes with any mapping or server. */
  readonly revision: string;
  /** For trying an edit out, so that a failure can name its source. */
  readonly trial: MappingContext;
  private readonly byKey = new Map<string, Stored>();
  private readonly byContent = new Map<string, Stored[]>();
  private readonly claimed = new Set<Stored>();

  constructor(
    readonly root: Folder,
    readonly catalog: Catalog,
  ) {
    const rules = ruleFolders(root);
    const keys = numberRepeats(rules.map((rule) => keyOfRule(rule)));
    this.mappings = listMappings(root, catalog);
    this.servers = listServers(root);
    this.aliases = knownAliases(this.servers, this.mappings);
    this.revision = shortHash(JSON.stringify([keys, this.servers]));
    this.trial = new MappingContext(
      root,
      catalog,
      () => this.servers,
      () => undefined,
    );
    this.all = rules.map((rule, at) => ({ key: keys[at] ?? '', rule, mapping: this.mappings[at] as Mapping }));
    for (const stored of this.all) {
      this.byKey.set(stored.key, stored);
      getOrCreate(this.byContent, contentOfKey(stored.key), () => []).push(stored);
    }
  }

  /** A mapping with that content, claimed or not. */
  find(key: string): Stored | undefined {
    return this.byKey.get(key) ?? this.byContent.get(contentOfKey(key))?.[0];
  }

  has(key: string): boolean {
    return this.byKey.has(key);
  }

  isClaimed(stored: Stored): boolean {
    return this.claimed.has(stored);
  }

  take(stored: Stored): void {
    this.claimed.add(stored);
  }

  /** When one of several equal mappings has gone, the others have new keys. */
  claim(key: string): Stored | undefined {
    const candidates = this.has(key) ? [this.byKey.get(key)] : this.byContent.get(contentOfKey(key));
    const stored = candidates?.find((candidate) => candidate && !this.claimed.has(candidate));
    if (stored) this.claimed.add(stored);
    return stored;
  }
}
