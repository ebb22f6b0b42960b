import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../actions/catalog';
import { doubtAbout } from '../actions/type-check';
import type { Product } from '../actions/types';
import type { Message } from '../common/messages';
import { MASK } from '../common/secrets';
import { warnOnce } from '../common/unused';
import { quoted } from '../common/wording';
import type { SdkClient, SdkRequest } from '../links/sdk-bridge/sdk-client';
import type { Change } from '../setup/diff';
import { checkAliasIsFree, deletedInUse, serverInUse } from '../setup/edits/aliases';
import { planClone } from '../setup/edits/clone';
import { unknownMapping } from '../setup/edits/mapping-context';
import { planRetarget } from '../setup/edits/retarget';
import { forEachEdit, type Edit, type MappingPatch, type ServerPatch } from '../setup/edits/schema';
import { pickServer } from '../setup/edits/server-edits';
import type { StoredNames } from '../setup/edits/stored-names';
import type { Disclosure } from '../setup/secrets';
import { doubledBy } from '../setup/views/mapping-keys';
import type { Mapping, MappingInput } from '../setup/views/mappings';
import type { RecorderServer } from '../setup/views/servers';
import {
  listedNames,
  mappingRequest,
  patchedMapping,
  patchedServer,
  serverRequest,
  unusedIn,
  withListedNames,
} from './sdk-requests';
import { changeOf, needsFile, type SdkSnapshot } from './sdk-snapshot';
import { SDK_TEXTS } from './texts';

export interface SdkStep {
  request: SdkRequest;
  change: Change;
}

/** Turns edits into requests against one listing. Every request is built, and so checked, before any is sent. */
export class SdkBatch {
  readonly warnings: Message[] = [];
  private readonly warnOnce = warnOnce((warning) => this.warnings.push(warning));
  private readonly oldMappings: Mapping[];
  private readonly names: StoredNames;
  private readonly oldServers: RecorderServer[];
  private readonly mappings: Map<number, Mapping>;
  private readonly servers: Map<number | string, RecorderServer>;
  private readonly givenPasswords = new Set<number | string>();
  private readonly forced = new Set<number | string>();
  private nextMappingId: number;
  private nextServerId: number;

  constructor(
    private readonly client: SdkClient,
    private readonly listing: SdkSnapshot,
    private readonly catalog: Catalog,
  ) {
    this.oldMappings = listing.listedMappings ? listing.mappings() : [];
    this.names = listedNames(this.oldMappings);
    this.oldServers = listing.hasServers ? listing.servers({ reveal: true }) : [];
    this.mappings = new Map(this.oldMappings.map((mapping) => [mapping.id, mapping]));
    this.servers = new Map(this.oldServers.map((server) => [server.id, server]));
    this.nextMappingId = this.oldMappings.length + 1;
    this.nextServerId = this.oldServers.reduce((highest, { id }) => Math.max(highest, Number(id) || 0), 0) + 1;
  }

  /** Servers come before the mappings that use them, and a delete comes after those of higher positions. */
  plan(edits: Edit[], disclosure: Disclosure): SdkStep[] {
    forEachEdit(edits, (edit) => this.apply(edit));
    const isNew = ({ id }: Mapping): boolean => id > this.oldMappings.length;
    for (const warning of doubledBy([...this.mappings.values()], isNew)) this.warnings.push(warning);
    const step = (
      request: SdkRequest,
      before?: Mapping | RecorderServer,
      after?: Mapping | RecorderServer,
    ): SdkStep => ({ request, change: changeOf(before, after, disclosure) });
    const { client, oldMappings, oldServers } = this;
    const serverWrites = [...this.servers.values()].flatMap((server) => {
      const old = oldServers.find(({ id }) => id === server.id);
      const hasGivenPassword = this.givenPasswords.has(server.id);
      if (!isDeepStrictEqual(old, server))
        return step(serverRequest(client, server, old, hasGivenPassword), old, server);
      // A bridge may hide a password that it has.
      if (hasGivenPassword && server.password === '')
        this.warnings.push(SDK_TEXTS.passwordNotSent({ alias: quoted(server.alias) }));
      return [];
    });
    const updates = oldMappings.flatMap((old, index) => {
      const mapping = this.mappings.get(old.id) ?? old;
      return isDeepStrictEqual(old, mapping)
        ? []
        : step(
            mappingRequest(client, mapping, { mapping: old, listed: this.listing.listedMappings?.[index] }),
            old,
            mapping,
          );
    });
    const deletes = oldMappings
      .filter(({ id }) => !this.mappings.has(id))
      .reverse()
      .map((old) => step(client.request('deleteMapping', { mappingId: old.id }), old));
    const creates = [...this.mappings.values()]
      .filter(isNew)
      .map((mapping) =>
        step(mappingRequest(client, mapping), undefined, { ...mapping, id: mapping.id - deletes.length }),
      );
    const goneServers = oldServers.filter(({ id }) => !this.servers.has(id)).reverse();
    goneServers.forEach((server) => this.checkUnused(server));
    return [
      ...serverWrites,
      ...updates,
      ...deletes,
      ...creates,
      ...goneServers.map((old) => step(client.request('deleteServer', { serverId: old.id }), old)),
    ];
  }

  private apply(edit: Edit): void {
    const aliases = [...this.servers.values()].map(({ alias }) => alias);
    if (
      ('product' in edit ? edit.product : undefined) === 'geviscope' ||
      ('server' in edit && edit.server.product === 'geviscope')
    )
      throw needsFile(SDK_TEXTS.cannotEditGeviscope());
    if ('mapping' in edit && ('copyOf' in edit || edit.mapping.outputs?.some(({ copyOf }) => copyOf)))
      throw needsFile(SDK_TEXTS.cannotCopy());
    const warn = (warning: Message): void => void this.warnings.push(warning);
    switch (edit.op) {
      case 'clone':
        for (const id of edit.id) this.mapping(id);
        for (const { mapping } of planClone(edit, [...this.mappings.values()], this.catalog, warn))
          this.putMapping(patchedMapping(mapping, undefined, this.nextMappingId++, aliases));
        break;
      case 'retarget':
        if (!this.listing.listedMappings) throw this.client.unbound('readMappings');
        for (const { id, mapping } of planRetarget(edit, [...this.mappings.values()], [...this.servers.values()], warn))
          this.putMapping(patchedMapping(mapping, this.mappings.get(id), id, aliases));
        break;
      case 'create-mapping':
        this.putGiven(edit.mapping, patchedMapping(edit.mapping, undefined, this.nextMappingId++, aliases));
        break;
      case 'update-mapping':
        this.putGiven(edit.mapping, patchedMapping(edit.mapping, this.mapping(edit.id), edit.id, aliases));
        break;
      case 'delete-mapping':
        this.mappings.delete(this.mapping(edit.id).id);
        break;
      case 'create-server':
        this.putServer(edit.server, undefined);
        break;
      case 'update-server':
        this.putServer(edit.server, this.server(edit.id));
        break;
      case 'delete-server': {
        const { id } = this.server(edit.id);
        this.servers.delete(id);
        if (edit.force) this.forced.add(id);
        break;
      }
      default:
        throw needsFile(SDK_TEXTS.cannotDo({ op: edit.op }));
    }
  }

  private mapping(id: number): Mapping {
    if (!this.listing.listedMappings) throw this.client.unbound('readMappings');
    const wasThere = id >= 1 && id <= this.oldMappings.length;
    const mapping = this.mappings.get(id);
    if (!mapping || !wasThere) throw unknownMapping(id, wasThere);
    return mapping;
  }

  private server(id: number | string): RecorderServer {
    if (!this.listing.hasServers) throw this.client.unbound('readServers');
    return pickServer([...this.servers.values()], id, undefined);
  }

  private putGiven(patch: MappingPatch, mapping: Mapping): void {
    unusedIn(patch, mapping, this.catalog).forEach(this.warnOnce);
    this.putMapping(mapping);
  }

  /** The bridge takes any name, and there is no backup, so what looks like a mistake is pointed out. */
  private putMapping(given: Mapping): void {
    const mapping = withListedNames(given, this.names, this.catalog);
    const sidesOf = (item: Mapping | undefined): (MappingInput & { product: Product })[] =>
      item ? [{ ...item.input, product: 'gevisoft' }, ...item.outputs] : [];
    const known = sidesOf(this.mappings.get(mapping.id));
    for (const side of sidesOf(mapping).filter((each) => !known.some((old) => isDeepStrictEqual(old, each)))) {
      const doubt = doubtAbout({ name: side.name ?? '', params: side.params }, side.product, this.catalog);
      if (doubt !== undefined) this.warnings.push(doubt);
    }
    this.mappings.set(mapping.id, mapping);
  }

  private putServer(patch: ServerPatch, old: RecorderServer | undefined): void {
    const server = patchedServer(patch, old, old?.id ?? this.nextServerId++);
    if (server.alias !== old?.alias) checkAliasIsFree(server, [...this.servers.values()]);
    if (patch.password !== undefined && patch.password !== MASK) this.givenPasswords.add(server.id);
    this.servers.set(server.id, server);
    if (!old || old.alias === server.alias) return;
    for (const mapping of this.using(old)) {
      const outputs = mapping.outputs.map((output) =>
        output.product === 'gcore' && output.server === old.alias ? { ...output, server: server.alias } : output,
      );
      this.mappings.set(mapping.id, { ...mapping, outputs });
    }
  }

  private using({ alias }: RecorderServer): Mapping[] {
    if (!this.listing.listedMappings) this.warnings.push(SDK_TEXTS.mappingsNotListed());
    return [...this.mappings.values()].filter(({ outputs }) =>
      outputs.some(({ product, server }) => product === 'gcore' && server === alias),
    );
  }

  private checkUnused(server: RecorderServer): void {
    const ids = [...this.servers.values()].some(({ alias }) => alias === server.alias)
      ? []
      : this.using(server).map(({ id }) => id);
    if (ids.length > 0 && !this.forced.has(server.id)) throw serverInUse(server, ids);
    if (ids.length > 0) this.warnings.push(deletedInUse(server, ids));
  }
}
