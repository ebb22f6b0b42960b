import { getOrCreate } from '../../common/collections';
import { lineOf } from '../history/revision';
import type { Export } from './export';
import { referenceOf } from './export-scope';
import type { GraphNode } from './flow-graph';
import { entriesOf, stampOf, type Provenance, type TabEntry } from './provenance';

/** The lists that the tabs are about to get: which mappings each one holds. */
export class TabLists {
  readonly byTab = new Map<GraphNode, TabEntry[]>();
  private readonly former = new Map<string, { tab: GraphNode; entry: TabEntry }>();

  constructor(
    private readonly run: Export,
    private readonly line: string | undefined,
  ) {
    for (const { node: tab, entries } of run.scope.listings) {
      // A tab that was matched by content may carry the identities of a history that is gone.
      if (entries.length === entriesOf(tab).length) this.byTab.set(tab, []);
      else this.of(tab);
      for (const entry of entries) this.former.set(referenceOf(entry), { tab, entry });
    }
  }

  /** Starts with the entries of other histories, unless the tab is a copy. */
  of(tab: GraphNode): TabEntry[] {
    const isOthers = ({ identity }: TabEntry): boolean => identity !== undefined && lineOf(identity) !== this.line;
    return getOrCreate(this.byTab, tab, () => (stampOf(tab)?.tab === tab.id ? entriesOf(tab).filter(isOthers) : []));
  }

  /** To the node's own tab; for one in a subflow, to the tab that listed it. */
  add(listener: GraphNode, origin: Provenance | undefined, entry: TabEntry): void {
    const flow = this.run.graph.get(listener.z);
    const tab = flow?.type === 'tab' ? flow : origin && this.former.get(referenceOf(origin))?.tab;
    if (tab) this.of(tab).push(entry);
  }

  hintsOf(origin: Provenance): string[] {
    return this.former.get(referenceOf(origin))?.entry.hints ?? [];
  }
}
