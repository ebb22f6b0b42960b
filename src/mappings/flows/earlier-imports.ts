import type { Catalog } from '../../actions/catalog';
import type { Message } from '../../common/messages';
import type { Folder } from '../../setup/tree';
import { BaseMappings } from '../base-mappings';
import { EXPORT_TEXTS } from './export-texts';
import { FlowGraph, type GraphNode } from './flow-graph';
import { Export } from './export';
import { findImports, importsOf, type Import } from './imports';
import { outputProvenanceSchema } from './provenance';

/** What importing a file again would replace. */
export interface EarlierImport {
  tabs: { id: string; label: string }[];
  /** The ids of its nodes that have been moved to other tabs. */
  moved: string[];
  /** The edits on it that the file does not have. */
  unexported: Message[];
  /** How many nodes on its tabs are no part of a mapping. */
  otherNodes: number;
  /** Whether an export could still tell what is meant if both stayed. */
  canStay: boolean;
}

const MAPPING_PARTS = new Set(['gevi-action-in', 'gevi-action-out', 'group', 'junction']);

function movedNodes(graph: FlowGraph, imports: Import[], tabIds: Set<string>): GraphNode[] {
  const importIds = new Set(imports.map(({ id }) => id));
  const listeners = imports.flatMap((each) =>
    each.listeners.flatMap(({ node, isOriginal }) => (isOriginal ? node : [])),
  );
  const outputs = graph.ofType('gevi-action-out').filter(({ id, mapping }) => {
    const origin = outputProvenanceSchema.safeParse(mapping).data;
    return origin?.node === id && importIds.has(origin.import);
  });
  // Release 0.1 did not mark its outputs.
  const wired = listeners.flatMap((listener) =>
    graph.walkFrom(listener).reached.flatMap(({ node }) => (node.g !== '' && node.g === listener.g ? node : [])),
  );
  const nodes = new Set([...listeners, ...outputs, ...wired.filter(({ type }) => type === 'gevi-action-out')]);
  return [...nodes].filter(({ z }) => !tabIds.has(z));
}

/** `ids` are the numbers of the mappings that are about to be imported. */
export function findEarlierImport(
  flows: unknown,
  root: Folder,
  catalog: Catalog,
  { file, ids }: { file: string; ids: readonly number[] },
): EarlierImport | undefined {
  const graph = new FlowGraph(flows);
  const base = new BaseMappings(root, catalog);
  const present = findImports(graph, base).filter(({ isPresent }) => isPresent);
  const own = importsOf(base, present);
  const earlier = present.filter((each) => own.includes(each) || each.stamp?.file === file);
  if (earlier.length === 0) return undefined;

  const chosen = new Set(ids);
  const keys = new Set(base.all.flatMap(({ key, mapping }) => (chosen.has(mapping.id) ? key : [])));
  const isApart = (each: Import): boolean =>
    each.revision === base.revision && ![...each.keys].some((key) => keys.has(key));
  const tabs = earlier.flatMap((each) => each.tabs.map(({ node }) => node));
  const { steps, problems } = new Export(graph, base, earlier, new Set()).run(true);
  const texts = {
    'create-mapping': EXPORT_TEXTS.added,
    'update-mapping': EXPORT_TEXTS.changed,
    'delete-mapping': EXPORT_TEXTS.deleted,
  };
  return {
    tabs: tabs.map(({ id, label }) => ({ id, label: typeof label === 'string' ? label : id })),
    moved: movedNodes(graph, earlier, new Set(tabs.map(({ id }) => id))).map(({ id }) => id),
    unexported: [
      ...steps.map(({ edit, source }) => texts[edit.op]({ place: source.text })),
      ...problems.map(({ text }) => text),
    ],
    otherNodes: tabs.flatMap(({ id }) => graph.nodesOn(id)).filter(({ type }) => !MAPPING_PARTS.has(type)).length,
    canStay: own.every(isApart),
  };
}
