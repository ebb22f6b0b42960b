// Changes to what is on the canvas. Each is made at once, and returns the event that takes it back.
import { isList } from '../../../src/common/records';
import type { EditorGroup, EditorLink, EditorNode, EditorTab } from '../red';

/** An entry of Node-RED's undo history. */
export type UndoEvent = object;

/** A change that is its own inverse: calling it again takes it back. */
export type Toggle = () => void;

const CHANGE_EVENTS: Partial<Record<string, string>> = { tab: 'flows', group: 'groups', junction: 'junctions' };

export const itemWithId = (id: string): EditorNode | undefined =>
  RED.nodes.node(id) ??
  RED.nodes.group(id) ??
  RED.nodes.junction(id) ??
  (RED.nodes.workspace(id) as EditorNode | undefined);

/** Node-RED redraws everything after each of its own edit events, which takes minutes for thousands. This is one event. */
export function toggled(toggles: Toggle[]): UndoEvent {
  const callback = (): void => {
    for (const toggle of toggles) toggle();
    toggles.reverse();
    RED.nodes.dirty(true);
  };
  callback();
  return { t: 'multi', events: [], callback };
}

function changeServer(node: EditorNode, from: unknown, to: unknown): void {
  const [left, joined] = [from, to].map((id) => RED.nodes.node(String(id)));
  if (isList(left?.users)) left.users = left.users.filter((user) => user !== node);
  if (isList(joined?.users)) joined.users = [...joined.users, node];
}

/** Null removes a property. */
export function valuesToggle(item: EditorNode, values: Record<string, unknown>): Toggle {
  let next = values;
  return () => {
    const previous = Object.fromEntries(Object.keys(next).map((name) => [name, item[name] ?? null]));
    if ('server' in next) changeServer(item, item.server, next.server);
    for (const [name, value] of Object.entries(next)) {
      if (value === null) Reflect.deleteProperty(item, name);
      else item[name] = value;
    }
    next = previous;
    Object.assign(item, { dirty: true, resize: true });
    const kind = CHANGE_EVENTS[item.type] ?? 'nodes';
    if (kind === 'nodes') RED.editor.validateNode(item);
    const group = RED.nodes.group(kind === 'groups' ? item.id : String(item.g));
    if (group) RED.group.markDirty(group);
    RED.events.emit(`${kind}:change`, item);
  };
}

/** `wires` has the ids of the targets for each output. */
export function wiresToggle(source: EditorNode, wires: string[][]): Toggle {
  const present = RED.nodes.getNodeLinks(source.id, 0);
  const wanted = wires.flatMap((ids, sourcePort) =>
    ids.flatMap((id): EditorLink[] => {
      const target = itemWithId(id);
      return target ? [{ source, sourcePort, target }] : [];
    }),
  );
  const notIn = (links: EditorLink[]) => (link: EditorLink) =>
    !links.some(({ sourcePort, target }) => sourcePort === link.sourcePort && target.id === link.target.id);
  let [removed, added] = [present.filter(notIn(wanted)), wanted.filter(notIn(present))];
  return () => {
    for (const link of removed) RED.nodes.removeLink(link);
    for (const link of added) RED.nodes.addLink(link);
    [removed, added] = [added, removed];
  };
}

/** Moves the item into that group, or into none. */
export function groupToggle(item: EditorNode, groupId: string | null): Toggle {
  let next = groupId;
  return () => {
    const [left, joined] = [RED.nodes.group(String(item.g)), RED.nodes.group(next ?? '')];
    if (left) valuesToggle(left, { nodes: left.nodes.filter((member) => member !== item) })();
    if (joined) valuesToggle(joined, { nodes: [...joined.nodes, item] })();
    valuesToggle(item, { g: joined?.id ?? null })();
    next = left?.id ?? null;
  };
}

export function locksToggle(tabs: EditorTab[]): Toggle {
  return () => {
    for (const tab of tabs) tab.locked = !tab.locked;
  };
}

/** They must have left their groups, and the groups must be empty. */
export function removeItems(items: EditorNode[]): UndoEvent {
  const groups = items.filter((item): item is EditorGroup => item.type === 'group');
  const junctions = items.filter(({ type }) => type === 'junction');
  const nodes = items.filter(({ type }) => type !== 'group' && type !== 'junction');
  const links = [
    ...nodes.flatMap(({ id }) => RED.nodes.remove(id).links),
    ...junctions.flatMap((junction) => RED.nodes.removeJunction(junction).links),
  ];
  for (const group of groups) RED.nodes.removeGroup(group);
  return { t: 'delete', nodes, junctions, groups, links, dirty: true };
}

export function removeTab(tab: EditorTab): UndoEvent {
  Object.assign(tab, { _index: RED.nodes.getWorkspaceOrder().indexOf(tab.id) });
  RED.workspaces.remove(tab);
  return { ...RED.nodes.removeWorkspace(tab.id), t: 'delete', workspaces: [tab], dirty: true };
}
