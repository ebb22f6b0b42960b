import type { Catalog } from '../actions/catalog';
import type { Product } from '../actions/types';
import { getOrCreate } from '../common/collections';
import { shortHash } from '../common/hash';
import { isSecretName, MASK, maskWithin } from '../common/secrets';
import { MappingContext } from '../setup/edits/mapping-context';
import { isSecret } from '../setup/secrets';
import { withChildren, type Entry, type Folder } from '../setup/tree';
import { numberRepeats } from '../setup/views/mapping-keys';
import { listMappings, ruleFolders, type Mapping } from '../setup/views/mappings';
import { knownAliases, listServers, type RecorderServer } from '../setup/views/servers';
import { keyOfRule } from './history/revision';

export interface Stored {
  /** Depends on all its entries, but not on its number or its secrets, which could be guessed from it. */
  key: string;
  /** What releases 0.1 and 0.2 wrote as its key. It differs only for a mapping with a secret. */
  legacyKey: string;
  rule: Folder;
  mapping: Mapping;
}

/** The same for mappings with equal content, whose keys differ only by their order. */
export const contentOfKey = (key: string): string => key.replace(/-\d+$/, '');

/** Whether a key from flows or a sheet is that of the mapping's content. */
export const isKeyOf = (key: string, stored: Stored): boolean =>
  [stored.key, stored.legacyKey].some((own) => contentOfKey(own) === contentOfKey(key));

function withoutSecrets(parent: Folder): Folder {
  const children = parent.children.map((child): Entry => {
    if (child.type === 'folder') return withoutSecrets(child);
    if (!isSecret(child)) return child;
    return {
      type: 'string',
      name: child.name,
      value: isSecretName(child.name) ? MASK : maskWithin(String(child.value)),
    };
  });
  return children.every((child, at) => child === parent.children[at]) ? parent : withChildren(parent, children);
}

/** Without regard to equal mappings. */
export function storedOf(rule: Folder, mapping: Mapping): Stored {
  const [masked, legacyKey] = [withoutSecrets(rule), keyOfRule(rule)];
  return { key: masked === rule ? legacyKey : keyOfRule(masked), legacyKey, rule, mapping };
}

/** The mappings of a file, found by content. Each can be claimed by one drawing or one group of rows. */
export class BaseMappings {
  readonly all: Stored[];
  readonly mappings: Mapping[];
  readonly servers: RecorderServer[];
  readonly aliases: Map<string, Set<Product>>;
  /** Changes with any mapping or server. */
  readonly revision: string;
  /** As releases 0.1 and 0.2 had it. */
  readonly legacyRevision: string;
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
    this.mappings = listMappings(root, catalog);
    const plain = rules.map((rule, at) => storedOf(rule, this.mappings[at] as Mapping));
    const keys = numberRepeats(plain.map(({ key }) => key));
    const legacyKeys = numberRepeats(plain.map(({ legacyKey }) => legacyKey));
    this.servers = listServers(root);
    this.aliases = knownAliases(this.servers, this.mappings);
    this.revision = shortHash(JSON.stringify([keys, this.servers]));
    this.legacyRevision = shortHash(JSON.stringify([legacyKeys, this.servers]));
    this.trial = new MappingContext(
      root,
      catalog,
      () => this.servers,
      () => undefined,
    );
    this.all = plain.map((stored, at) => ({ ...stored, key: keys[at] ?? '', legacyKey: legacyKeys[at] ?? '' }));
    for (const stored of this.all)
      for (const key of new Set([stored.key, stored.legacyKey])) {
        this.byKey.set(key, stored);
        getOrCreate(this.byContent, contentOfKey(key), () => []).push(stored);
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
