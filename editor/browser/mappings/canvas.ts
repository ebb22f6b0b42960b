// What the canvas holds of mappings.
import { isRecord } from '../../../src/common/records';
import { modeOfTab } from '../../../src/mappings/flows/tab-stamp';
import { asText } from '../dom';
import type { EditorNode, EditorTab } from '../red';

export const allFlows = (): EditorNode[] => RED.nodes.createCompleteNodeSet({ credentials: false });

export const isGevisoft = (server: EditorNode | undefined): boolean =>
  server?.type === 'gevi-server' && (server.product || 'gevisoft') === 'gevisoft';

function listeners(): EditorNode[] {
  const found: EditorNode[] = [];
  RED.nodes.eachNode((node) => {
    if (node.type === 'gevi-action-in') found.push(node);
  });
  return found;
}

/** A copy of an imported node has the stamp of its original. */
const isOriginal = ({ id, mapping }: EditorNode): boolean => isRecord(mapping) && mapping.node === id;

function modeOn(tabId: string | undefined): ReturnType<typeof modeOfTab> {
  const tab = RED.nodes.workspace(tabId ?? '');
  return tab && modeOfTab(tab);
}

/** A new output beside imported ones behaves as they do. */
export function outputDefaultsOn(tabId: string | undefined): object {
  const mode = modeOn(tabId);
  return { ...(mode && { ignorePayload: true }), ...(mode === 'mirror' && { mirror: true, outputs: 2 }) };
}

/** The node is imported, or stands among imported ones. */
export const isAmongImported = (node: EditorNode): boolean => isRecord(node.mapping) || modeOn(node.z) !== undefined;

/** The name of the server of a node among imported ones, once it has a server and an action. */
export function serverNameOfImported(node: EditorNode): string | undefined {
  const server = node.action && isAmongImported(node) ? RED.nodes.node(String(node.server)) : undefined;
  return server && (server.name || asText(server.host) || '127.0.0.1');
}

/** The GeViSoft whose setup a node belongs to: that of its action-in node, or else of the mappings on its tab. */
export function gevisoftOf(node: EditorNode): EditorNode | undefined {
  const serverOf = (nodes: EditorNode[]): EditorNode | undefined =>
    nodes
      .filter(({ type }) => type === 'gevi-action-in')
      .map(({ server }) => RED.nodes.node(String(server)))
      .find(isGevisoft);
  return (
    serverOf([node, ...RED.nodes.getNodeLinks(node.id, 1).map(({ source }) => source)]) ??
    serverOf(listeners().filter(({ z, mapping }) => z === node.z && isRecord(mapping)))
  );
}

/** The ids of the GeViSofts that have an action-in node. */
export function serversWithListeners(): string[] {
  const ids = new Set(listeners().map(({ server }) => String(server)));
  return [...ids].filter((id) => isGevisoft(RED.nodes.node(id)));
}

/** The action-in nodes of a server's mappings, by identity, or by key until they join the history. Originals win. */
export function mappingsOnCanvas(server: string): Map<string, string> {
  const nodes = new Map<string, string>();
  for (const node of listeners()) {
    if (node.server !== server || !isRecord(node.mapping)) continue;
    const name = String(node.mapping.identity ?? node.mapping.key);
    if (!nodes.has(name) || isOriginal(node)) nodes.set(name, node.id);
  }
  return nodes;
}

/** The tabs that could add mappings to an export: those with an action-in that are no import's own. */
export function tabsToOffer(): EditorTab[] {
  const withListener = new Set<string | undefined>();
  const withOriginal = new Set<string | undefined>();
  for (const node of listeners()) (isOriginal(node) ? withOriginal : withListener).add(node.z);
  const tabs: EditorTab[] = [];
  RED.nodes.eachWorkspace((tab) => {
    if (withListener.has(tab.id) && !(modeOfTab(tab) && withOriginal.has(tab.id))) tabs.push(tab);
  });
  return tabs;
}
