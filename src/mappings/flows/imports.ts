import { getOrCreate } from '../../common/collections';
import type { Message } from '../../common/messages';
import { quoted, someOf } from '../../common/wording';
import type { BaseMappings } from '../base-mappings';
import { lineOf, type Line } from '../history/revision';
import { EXPORT_TEXTS } from './export-texts';
import type { FlowGraph, GraphNode } from './flow-graph';
import { claimantOf, usualServerOf, type ImportedListener } from './ownership';
import { entriesOf, hostsOf, nodeId, provenanceSchema, siteOf, stampOf, type TabEntry } from './provenance';
import { modeOfTab, TAB_LIST, tabVariable, type TabStamp } from './tab-stamp';

export interface ImportedTab {
  node: GraphNode;
  /** The mappings that were imported onto it. */
  entries: TabEntry[];
  stamp: TabStamp | undefined;
  isOriginal: boolean;
}

/** All that is left of one import in the flows, copies included. Each tab of release 0.1 counts as one. */
export class Import {
  readonly tabs: ImportedTab[] = [];
  readonly listeners: ImportedListener[] = [];

  constructor(
    readonly id: string,
    /** Of the setup. Release 0.1 did not note it. */
    readonly revision: string | undefined,
  ) {}

  get stamp(): TabStamp | undefined {
    return this.tabs.find(({ stamp }) => stamp)?.stamp;
  }

  /** False where only copies of its nodes are left. */
  get isPresent(): boolean {
    return this.tabs.length > 0 || this.listeners.some(({ isOriginal }) => isOriginal);
  }

  get keys(): Set<string> {
    const originals = this.listeners.flatMap(({ isOriginal, origin }) => (isOriginal ? origin.key : []));
    return new Set([...this.tabs.flatMap(({ entries }) => entries.map(({ key }) => key)), ...originals]);
  }

  /** It was imported to send its outputs. */
  get isRunning(): boolean {
    return this.tabs.length > 0 && this.tabs.every(({ node }) => modeOfTab(node) === 'run');
  }

  /** Its tabs, or else its nodes. */
  get places(): GraphNode[] {
    return (this.tabs.length > 0 ? this.tabs : this.listeners.filter(({ isOriginal }) => isOriginal)).map(
      ({ node }) => node,
    );
  }

  describe(graph: FlowGraph): Message {
    const file = this.stamp?.file;
    const places = someOf(this.places.map((node) => graph.nameAndIdOf(node)));
    return file ? EXPORT_TEXTS.importOfFile({ file: quoted(file), places }) : EXPORT_TEXTS.import({ places });
  }

  /** Whether the base is the file that it was made from, or an earlier or later version of that. */
  isKinOf(base: BaseMappings): boolean {
    const keys = new Set([...this.keys, ...(this.stamp?.sample ?? [])]);
    const shared = [...keys].filter((key) => base.find(key)).length;
    return shared > 0 && (this.hasServersOf(base) !== false || shared >= keys.size / 2);
  }

  hasServersOf(base: BaseMappings): boolean | undefined {
    const { stamp } = this;
    return stamp && (stamp.site === siteOf(base) || (stamp.hosts !== undefined && stamp.hosts === hostsOf(base)));
  }
}

export function findImports(graph: FlowGraph, base: BaseMappings): Import[] {
  const imports = new Map<string, Import>();
  const stamped = (id: string): Import => getOrCreate(imports, id, () => new Import(id, id.split('-')[0]));
  const legacy = (id: string): Import => getOrCreate(imports, id, () => new Import(id, undefined));
  const listeners = graph.ofType('gevi-action-in').flatMap((node) => {
    const origin = provenanceSchema.safeParse(node.mapping).data;
    return origin && !origin.moved ? { node, origin, isOriginal: (origin.node ?? node.id) === node.id } : [];
  });
  const byTab = new Map<string, ImportedListener[]>();
  for (const listener of listeners) getOrCreate(byTab, listener.node.z, () => []).push(listener);

  const owners = new Map<string, Import>();
  const firstTabIds = new Set(base.all.map((_, index) => nodeId(base.legacyRevision, 'tab', index)));
  for (const node of graph.ofType('tab')) {
    const list = tabVariable(node, TAB_LIST);
    if (list === undefined) continue;
    const [entries, stamp] = [entriesOf(node), stampOf(node)];
    const keys = entries.map(({ key }) => key);
    const residents = (byTab.get(node.id) ?? []).filter(({ origin }) => keys.includes(origin.key));
    const importId = stamp?.import ?? residents.find(({ origin }) => origin.import)?.origin.import;
    const owner = importId === undefined ? legacy(list) : stamped(importId);
    const isOriginal = stamp
      ? stamp.tab === node.id
      : firstTabIds.has(node.id) || residents.some((each) => each.isOriginal);
    owner.tabs.push({ node, entries, stamp, isOriginal });
    if (importId === undefined) for (const key of keys) owners.set(key, owner).set(`${node.id} ${key}`, owner);
  }
  for (const listener of listeners) {
    const { import: importId, key } = listener.origin;
    const listedBy = owners.get(`${listener.node.z} ${key}`) ?? owners.get(key);
    (importId === undefined ? (listedBy ?? legacy('')) : stamped(importId)).listeners.push(listener);
  }
  return [...imports.values()];
}

/** The imports that belong to the base. Two sites can have mappings in common, and their servers then decide. */
export function importsOf(base: BaseMappings, imports: Import[]): Import[] {
  const kin = imports.filter((each) => each.isKinOf(base));
  const hasExact = kin.some((each) => each.hasServersOf(base));
  return kin.filter((each) => !hasExact || each.hasServersOf(base) !== false);
}

/**
 * The imports that belong to a history: all that is stamped with it, as one, and those that no other history
 * claims, that mostly listen to its server and hold its mappings. The latter lose any identities, and are matched by content.
 */
export function importsOfLine(graph: FlowGraph, base: BaseMappings, imports: Import[], line: Line): Import[] {
  const joined = new Import(line.id, undefined);
  const isOurs = ({ identity }: { identity?: string }): boolean => lineOf(identity) === line.id;
  const isClaimed = (id: string | undefined): boolean => claimantOf(graph, id, line) !== undefined;
  const firstKeys = new Set([...line.newest.known.values()].map(({ firstKey }) => firstKey));
  const others = imports.flatMap((each) => {
    const rest = new Import(each.id, each.revision);
    for (const listener of each.listeners) {
      const { node, origin, isOriginal } = listener;
      if (isClaimed(lineOf(origin.identity))) continue;
      if (!isOurs(origin)) rest.listeners.push({ ...listener, origin: { ...origin, identity: undefined } });
      else if (isOriginal || node.server === line.server) joined.listeners.push(listener);
    }
    for (const tab of each.tabs) {
      if (tab.stamp?.line === line.id || tab.entries.some(isOurs))
        joined.tabs.push({ ...tab, entries: tab.entries.filter(isOurs) });
      else if (!isClaimed(tab.stamp?.line))
        rest.tabs.push({ ...tab, entries: tab.entries.map(({ key, hints }) => ({ key, hints })) });
    }
    // Without nodes, another history's tab says nothing of whose server it was for.
    const listensHere =
      rest.listeners.length > 0 ? usualServerOf(rest) === line.server : rest.stamp?.line === undefined;
    const isKin =
      rest.isKinOf(base) || rest.hasServersOf(base) === true || [...rest.keys].some((key) => firstKeys.has(key));
    return rest.isPresent && listensHere && isKin ? rest : [];
  });
  return joined.isPresent ? [joined, ...others] : others;
}
