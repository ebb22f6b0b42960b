// Mappings onto the canvas, and back off it.
import { isRecord } from '../../../src/common/records';
import type { EarlierImport } from '../../../src/mappings/flows/earlier-imports';
import { modeOfTab } from '../../../src/mappings/flows/tab-stamp';
import type { FlowNode } from '../../../src/mappings/flows/to-flows';
import { t, type EditorNode, type EditorTab } from '../red';

export const allFlows = (): EditorNode[] => RED.nodes.createCompleteNodeSet({ credentials: false });

function modeOn(tabId: string | undefined): ReturnType<typeof modeOfTab> {
  const tab = RED.nodes.workspace(tabId ?? '');
  return tab && modeOfTab(tab);
}

/** A new output beside imported ones behaves as they do. */
export function outputDefaultsOn(tabId: string | undefined): object {
  const mode = modeOn(tabId);
  return { ...(mode && { ignorePayload: true }), ...(mode === 'mirror' && { mirror: true, outputs: 2 }) };
}

/** The name of the node's server, if the node is imported or stands among imported ones. */
export function serverNameOfImported(node: EditorNode): string | undefined {
  if (!isRecord(node.mapping) && !modeOn(node.z)) return undefined;
  return RED.nodes.node(String(node.server))?.name || '?';
}

/** By the key of each mapping, its action-in node; the original, where there are copies. */
export function mappingsOnCanvas(): Map<string, string> {
  const nodes = new Map<string, string>();
  RED.nodes.eachNode(({ id, type, mapping }) => {
    const key = type === 'gevi-action-in' && isRecord(mapping) ? String(mapping.key) : undefined;
    if (key !== undefined && (!nodes.has(key) || (isRecord(mapping) && mapping.node === id))) nodes.set(key, id);
  });
  return nodes;
}

/** The tabs that could add mappings to an export: those with an action-in that are no import's own. */
export function tabsToOffer(): EditorTab[] {
  const withListener = new Set<string | undefined>();
  const withOriginal = new Set<string | undefined>();
  RED.nodes.eachNode(({ id, type, z, mapping }) => {
    if (type !== 'gevi-action-in') return;
    (isRecord(mapping) && mapping.node === id ? withOriginal : withListener).add(z);
  });
  const tabs: EditorTab[] = [];
  RED.nodes.eachWorkspace((tab) => {
    if (withListener.has(tab.id) && !(modeOfTab(tab) && withOriginal.has(tab.id))) tabs.push(tab);
  });
  return tabs;
}

function removeNode(node: EditorNode): object {
  const group = RED.nodes.group(String(node.g));
  const { links, nodes } = RED.nodes.remove(node.id);
  const isEmptied = group?.nodes.length === 1 && group.g === undefined;
  if (group) group.nodes = group.nodes.filter((member) => member !== node);
  if (isEmptied) RED.nodes.removeGroup(group);
  else if (group) RED.group.markDirty(group);
  return { t: 'delete', nodes: [node, ...nodes], links, groups: isEmptied ? [group] : [], dirty: true };
}

function removeTab(tab: EditorTab): object {
  Object.assign(tab, { _index: RED.nodes.getWorkspaceOrder().indexOf(tab.id) });
  RED.workspaces.remove(tab);
  return { ...RED.nodes.removeWorkspace(tab.id), t: 'delete', workspaces: [tab], dirty: true };
}

/** One step of the undo history, with what it replaces. */
export function importMappings(flows: FlowNode[], replaced?: Pick<EarlierImport, 'tabs' | 'moved'>): void {
  const tabs = replaced?.tabs.flatMap(({ id }) => RED.nodes.workspace(id) ?? []) ?? [];
  const moved = replaced?.moved.flatMap((id) => RED.nodes.node(id) ?? []) ?? [];
  const locked = [...tabs, ...moved.map(({ z }) => RED.nodes.workspace(z ?? ''))].find((tab) => tab?.locked);
  if (locked) throw new Error(t('lockedTab', { name: locked.label }));
  const firstTab = flows.find(({ type }) => type === 'tab')?.id ?? '';
  RED.view.importNodes(structuredClone(flows), { generateIds: false });
  if (!RED.nodes.workspace(firstTab)) throw new Error(t('importFailed'));
  RED.workspaces.show(firstTab);
  if (!replaced) return;
  RED.history.push({
    t: 'multi',
    events: [RED.history.list().pop(), ...moved.map(removeNode), ...tabs.map(removeTab)],
  });
  RED.view.redraw(true);
}
