import type { Catalog } from '../actions/catalog';
import { GeviError } from '../common/errors';
import { worded, type Message } from '../common/messages';
import { MASK } from '../common/secrets';
import { CONFIGURATION_DEADLINE_MS, type SdkClient } from '../links/sdk-bridge/sdk-client';
import { readListedMapping, readListedServer } from '../links/sdk-bridge/sdk-views';
import { pairByKeys } from '../setup/align';
import type { Change } from '../setup/diff';
import type { Plain } from '../setup/json/plain';
import type { Disclosure } from '../setup/secrets';
import { behaviourKey, inputKey } from '../setup/views/mapping-keys';
import { MAPPINGS_FOLDER, maskMapping, type Mapping } from '../setup/views/mappings';
import { GCORE_FOLDER } from '../setup/views/server-folders';
import type { RecorderServer } from '../setup/views/servers';
import { revisionOf } from './file-snapshot';
import type { Snapshot } from './setup-store';
import { SDK_TEXTS } from './texts';

type Item = Mapping | RecorderServer;

export const needsFile = (problem: Message): GeviError => new GeviError('NOT_SUPPORTED', problem);

function shown(item: Item, { reveal }: Disclosure): Item {
  if (reveal) return item;
  return 'alias' in item ? { ...item, password: MASK } : maskMapping(item);
}

/** With no entries to speak of, a change is of a whole mapping or server, in the form in which a read gives it. */
export function changeOf(before: Item | undefined, after: Item | undefined, disclosure: Disclosure): Change {
  const item = after ?? before;
  const path = `${item && 'alias' in item ? GCORE_FOLDER : MAPPINGS_FOLDER}/${item?.id ?? ''}`;
  const plain = (side: Item): Plain => worded(shown(side, disclosure)) as unknown as Plain;
  return {
    op: before ? (after ? 'change' : 'remove') : 'add',
    path,
    ...(before && { before: plain(before) }),
    ...(after && { after: plain(after) }),
  };
}

const contentOf = (item: Item): string => JSON.stringify({ ...item, id: 'alias' in item && item.id });

function changesBetween<T extends Item>(
  before: T[],
  after: T[],
  keys: ((item: T) => string)[],
  disclosure: Disclosure,
): Change[] {
  const partners = pairByKeys(
    before,
    after,
    [contentOf, ...keys].map((key) => [key, key] as const),
  );
  const paired = new Set(partners.values());
  const removed = before.filter((_, index) => !paired.has(index)).map((item) => changeOf(item, undefined, disclosure));
  return removed.concat(
    after.flatMap((item, index) => {
      const old = before[partners.get(index) ?? -1];
      return old && contentOf(old) === contentOf(item) ? [] : changeOf(old, item, disclosure);
    }),
  );
}

/** What the SDK bridge listed at one moment. */
export class SdkSnapshot implements Snapshot {
  readonly revision: string;
  readonly warnings = [];

  /** A list is missing where the bridge cannot give it. */
  private constructor(
    private readonly client: SdkClient,
    private readonly catalog: Catalog,
    readonly listedMappings: unknown[] | undefined,
    private readonly listedServers: unknown[] | undefined,
  ) {
    this.revision = revisionOf(JSON.stringify([listedMappings, listedServers]));
  }

  static async take(client: SdkClient, catalog: Catalog): Promise<SdkSnapshot> {
    const list = async (operation: 'readMappings' | 'readServers'): Promise<unknown[] | undefined> =>
      client.can(operation) ? client.list(operation, CONFIGURATION_DEADLINE_MS) : undefined;
    return new SdkSnapshot(client, catalog, await list('readMappings'), await list('readServers'));
  }

  get hasServers(): boolean {
    return this.listedServers !== undefined;
  }

  mappings(): Mapping[] {
    if (!this.listedMappings) throw this.client.unbound('readMappings');
    return this.listedMappings.map((listed, index) => readListedMapping(listed, index, this.catalog));
  }

  servers(disclosure: Disclosure = {}): RecorderServer[] {
    if (!this.listedServers) throw this.client.unbound('readServers');
    return this.listedServers.map((listed) => shown(readListedServer(listed), disclosure) as RecorderServer);
  }

  file(): never {
    throw needsFile(SDK_TEXTS.cannotGiveFile());
  }

  changesSince(earlier: Snapshot, disclosure: Disclosure = {}): Change[] {
    if (!(earlier instanceof SdkSnapshot)) throw needsFile(SDK_TEXTS.cannotCompare());
    const real = { reveal: true };
    return [
      ...(this.hasServers
        ? changesBetween(earlier.servers(real), this.servers(real), [({ id }) => String(id)], disclosure)
        : []),
      ...(this.listedMappings
        ? changesBetween(
            earlier.mappings(),
            this.mappings(),
            [behaviourKey, ({ caption }) => caption, inputKey],
            disclosure,
          )
        : []),
    ];
  }
}
