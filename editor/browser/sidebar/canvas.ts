// Mappings onto the canvas, and back off it.
import { TAB_LIST } from '../../../src/mappings/flows/tab-list';
import type { MappingsView } from '../../api/api-types';
import { asText } from '../dom';
import type { EditorNode } from '../red';

export function serverNodes(): EditorNode[] {
  const servers: EditorNode[] = [];
  RED.nodes.eachConfig((node) => {
    if (node.type === 'gevi-server') servers.push(node);
    return true;
  });
  return servers;
}

const productOf = (server: EditorNode): string => asText(server.product) || 'gevisoft';

/** One step of the undo history. Server nodes that exist are used: the chosen GeViSoft, and recorders by their alias. */
export function importMappings(flows: MappingsView['flows'], chosen: EditorNode | undefined): void {
  const existing = serverNodes().filter(({ z }) => !z);
  const standIns = new Map<unknown, string>();
  for (const server of flows.filter(({ type }) => type === 'gevi-server')) {
    const sameProduct = existing.filter((node) => productOf(node) === server.product);
    const byName = sameProduct.find(({ name }) => name?.trim() === server.name?.trim());
    const standIn =
      server.product === 'gevisoft'
        ? (sameProduct.find((node) => node === chosen) ?? byName ?? sameProduct[0])
        : byName;
    if (standIn) standIns.set(server.id, standIn.id);
  }
  const nodes = flows
    .filter(({ id }) => !standIns.has(id))
    .map((node) => (standIns.has(node.server) ? { ...node, server: standIns.get(node.server) } : node));
  const wasImportedBefore = nodes.some(({ id }) => RED.nodes.node(id) ?? RED.nodes.workspace(id));
  RED.view.importNodes(structuredClone(nodes), { generateIds: wasImportedBefore });
  const firstTab = nodes.find(({ type }) => type === 'tab');
  if (firstTab && !wasImportedBefore) RED.workspaces.show(firstTab.id);
}

/** The tabs that were imported, and the open one if asked, as they stand in the editor. */
export function flowsToExport(withOpenTab: boolean): EditorNode[] {
  const all = RED.nodes.createCompleteNodeSet({ credentials: false });
  const holdsMappings = ({ id, env }: EditorNode): boolean =>
    JSON.stringify(env ?? []).includes(TAB_LIST) || (withOpenTab && id === RED.workspaces.active());
  const otherTabs = new Set(all.filter((node) => node.type === 'tab' && !holdsMappings(node)).map(({ id }) => id));
  return all.filter(({ id, z, type }) => type === 'gevi-server' || !(otherTabs.has(id) || otherTabs.has(z ?? '')));
}
