import { getOrCreate } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { didYouMean } from '../../common/nearest';
import { quoted, someOf } from '../../common/wording';
import type { Plan } from '../plan';
import type { Candidates } from './candidates';
import { EXPORT_TEXTS } from './export-texts';
import type { FlowGraph, GraphNode } from './flow-graph';
import type { Import, ImportedTab } from './imports';
import type { ImportedListener } from './ownership';
import type { Provenance, TabEntry } from './provenance';

export interface Deletion extends TabEntry {
  tab: GraphNode;
}

/** What ties a tab's entry to a node. */
export const referenceOf = ({ identity, key }: { identity?: string; key: string }): string => identity ?? key;

const referencesOn = ({ entries }: ImportedTab): string[] => entries.map(referenceOf);

/** Tabs by id or by name. */
export function findTabs(graph: FlowGraph, references: readonly string[]): Set<string> {
  const tabs = graph.ofType('tab');
  const labelOf = ({ label }: GraphNode): string => (typeof label === 'string' ? label.trim() : '');
  const idOf = (reference: string): string => {
    const [only, second] = tabs.filter((tab) => tab.id === reference || labelOf(tab) === reference.trim());
    if (only && !second) return only.id;
    if (only)
      throw new GeviError(
        'AMBIGUOUS_NAME',
        EXPORT_TEXTS.ambiguousTab({ name: quoted(reference), first: only.id, second: second?.id ?? '' }),
      );
    throw new GeviError(
      'NOT_FOUND',
      EXPORT_TEXTS.unknownTab({ name: quoted(reference) }).and(didYouMean(reference, tabs.map(labelOf))),
    );
  };
  return new Set(references.map(idOf));
}

/** Decides what each action-in node is to an export: an imported mapping, a new one, or none of its business. */
export class ExportScope {
  /** The nodes that stand for imported mappings. */
  readonly standIns = new Map<GraphNode, Provenance>();
  /** The tabs that say which mappings the flows hold. */
  readonly listings: ImportedTab[] = [];
  readonly deletions: Deletion[] = [];
  /** The tabs whose drawings count. */
  readonly tabs: Set<string>;
  /** Copied tabs without their original. They may be an import that got new ids, or a copy to add from. */
  readonly doubtfulTabs = new Set<string>();
  /** Nodes that have been dealt with and are no new mappings. */
  private readonly settled: Set<GraphNode>;
  private readonly originals = new Set<GraphNode>();

  constructor(
    private readonly graph: FlowGraph,
    private readonly candidates: Candidates,
    private readonly plan: Plan,
    private readonly ticked: ReadonlySet<string>,
    /** Action-in nodes whose meaning is known already. */
    settled: Iterable<GraphNode>,
  ) {
    this.tabs = new Set(ticked);
    this.settled = new Set(settled);
  }

  add(imports: readonly Import[]): void {
    const listings = imports.map((each) => [each, this.tabsOf(each)] as const);
    this.listings.push(...listings.flatMap(([, tabs]) => tabs));
    for (const { node, stamp } of this.listings) if (stamp?.mode !== 'own') this.tabs.add(node.id);
    for (const [each, tabs] of listings) this.addNodes(each, tabs);
  }

  /** Where only some nodes were exported, their tab is not in the flows, and they are meant. */
  includes({ z }: GraphNode): boolean {
    return this.tabs.has(z) || this.graph.get(z) === undefined;
  }

  /** The action-in nodes that may be new mappings, and those that are left out. */
  others(): { drawn: GraphNode[]; leftOut: GraphNode[] } {
    const rest = this.graph
      .ofType('gevi-action-in')
      .filter((node) => !this.standIns.has(node) && !this.settled.has(node));
    const isTaken = (node: GraphNode): boolean => this.includes(node) || this.originals.has(node);
    return { drawn: rest.filter(isTaken), leftOut: rest.filter((node) => !isTaken(node)) };
  }

  /** The tabs that say which mappings the import had. */
  private tabsOf({ tabs, listeners, stamp }: Import): ImportedTab[] {
    const listing = tabs.filter(({ isOriginal }) => isOriginal);
    const keysOfOriginals = new Set(
      listeners.flatMap(({ isOriginal, origin }) => (isOriginal ? referenceOf(origin) : [])),
    );
    const copies = tabs.filter(({ isOriginal, node }) => !isOriginal && !this.ticked.has(node.id));
    for (const copy of copies.sort((a, b) => Number(a.node.disabled === true) - Number(b.node.disabled === true))) {
      const twin = listing.find((tab) => referencesOn(tab)[0] === referencesOn(copy)[0]);
      if (twin || referencesOn(copy).some((key) => keysOfOriginals.has(key))) this.setAside(copy, twin);
      else {
        listing.push(copy);
        this.doubtfulTabs.add(copy.node.id);
      }
    }
    const absent = (stamp?.tabs ?? 0) - listing.length;
    if (absent > 0 && listing.length > 0) this.plan.warn(EXPORT_TEXTS.absentTabs({ count: absent }));
    return listing;
  }

  private setAside({ node: tab, entries }: ImportedTab, twin: ImportedTab | undefined): void {
    const { graph } = this;
    const listeners = graph.nodesOn(tab.id).filter((node) => node.type === 'gevi-action-in' && !this.settled.has(node));
    const isPristine =
      listeners.length === entries.length && listeners.every((node) => this.candidates.isUnedited(node));
    const fact = {
      tab: graph.nameAndIdOf(tab),
      original: twin ? graph.nameAndIdOf(twin.node) : EXPORT_TEXTS.anImportedTab(),
    };
    for (const node of listeners) this.settled.add(node);
    if (isPristine || tab.disabled === true) this.plan.warn(EXPORT_TEXTS.copiedTab(fact), [tab.id]);
    else this.plan.refuse(EXPORT_TEXTS.editedCopyOfTab(fact), [tab.id, twin?.node.id ?? []].flat());
  }

  private addNodes({ listeners, tabs }: Import, listing: ImportedTab[]): void {
    const copiedTabs = new Set(tabs.filter((tab) => !listing.includes(tab)).map(({ node }) => node.id));
    const byKey = new Map<string, ImportedListener[]>();
    for (const listener of listeners)
      if (!this.settled.has(listener.node) && (listener.isOriginal || !copiedTabs.has(listener.node.z)))
        getOrCreate(byKey, referenceOf(listener.origin), () => []).push(listener);
    const listed = new Set(listing.flatMap(referencesOn));
    for (const [key, drawn] of byKey)
      // Without its tab, the original may well be somewhere that was not exported.
      if (listed.has(key) || drawn.some(({ isOriginal }) => isOriginal)) this.chooseStandIn(drawn);
    for (const { entries, node: tab } of listing)
      for (const entry of entries) if (!byKey.has(referenceOf(entry))) this.deletions.push({ ...entry, tab });
  }

  /** Of a mapping and its copies, an unedited one leaves the file as it is, and the others are new. */
  private chooseStandIn(drawn: ImportedListener[]): void {
    const [first, second] = drawn.filter(({ isOriginal }) => isOriginal);
    if (first && second) {
      const fact = { first: this.graph.nameAndIdOf(first.node), second: this.graph.nameAndIdOf(second.node) };
      this.plan.refuse(EXPORT_TEXTS.drawnTwice(fact), [first.node.id, second.node.id]);
    }
    const original = first?.node;
    // A copy of an earlier version cannot stand for the mapping in place of its original.
    const copies = drawn.flatMap(({ node, origin }) =>
      node === original || (first && origin.key !== first.origin.key) ? [] : node,
    );
    const [inside, outside] = [
      copies.filter((node) => this.includes(node)),
      copies.filter((node) => !this.includes(node)),
    ];
    const unedited = (nodes: GraphNode[]): GraphNode | undefined =>
      nodes.find((node) => this.candidates.isUnedited(node));
    if (original) this.originals.add(original);
    const heir = outside.length === 0 ? inside[0] : undefined;
    const standIn = original
      ? (unedited([original, ...inside]) ?? original)
      : (unedited([...inside, ...outside]) ?? heir);
    for (const { node, origin } of drawn) if (node === standIn) this.standIns.set(node, origin);
    const strays = standIn ? [] : outside;
    for (const node of strays) this.settled.add(node);
    if (standIn && outside.includes(standIn))
      this.plan.warn(EXPORT_TEXTS.copyElsewhere({ node: this.graph.nameOf(standIn) }), [standIn.id]);
    if (strays.length === 0) return;
    const names = someOf(strays.map((node) => this.graph.nameOf(node)));
    this.plan.complain(
      EXPORT_TEXTS.editedCopyElsewhere().at(names),
      strays.map(({ id }) => id),
    );
  }
}
