import type { FlowNode, FlowPatch } from '../../../src/mappings/flows/flow-patch';
import { t, type EditorNode, type EditorTab } from '../red';
import {
  groupToggle,
  itemWithId,
  locksToggle,
  removeItems,
  removeTab,
  toggled,
  valuesToggle,
  wiresToggle,
  type Toggle,
  type UndoEvent,
} from './undoable';

/** The properties that hold stamps, on a node and on a tab. */
const STAMPS = ['mapping', 'env'];

export const isEmptyPatch = ({ set, add, remove }: FlowPatch): boolean => set.length + add.length + remove.length === 0;

function lockedTabsOf({ set, add, remove }: FlowPatch): EditorTab[] {
  const changed = [...set.map(({ id }) => id), ...remove].map((id) => itemWithId(id)?.z ?? id);
  const ids = new Set([...changed, ...add.map(({ z }) => String(z))]);
  return [...ids].flatMap((id) => RED.nodes.workspace(id) ?? []).filter(({ locked }) => locked);
}

/** A lock protects what is drawn, and not the stamps. */
export function refuseLocked(patch: FlowPatch): void {
  const set = patch.set.filter(({ values }) => Object.keys(values).some((name) => !STAMPS.includes(name)));
  const [locked] = lockedTabsOf({ ...patch, set });
  if (locked) throw new Error(t('lockedTab', { name: locked.label }));
}

/** Done in an open dialog would write the node's old values over the patch. */
export function refuseWhileEditing(): void {
  if (RED.editor.getEditStack().length > 0) throw new Error(t('closeDialogFirst'));
}

function addItems(added: FlowNode[]): UndoEvent[] {
  if (added.length === 0) return [];
  // Wires and groups may name what is on the canvas already, which an import ignores. They are set afterwards.
  const bare = added.map(({ g: _group, wires: _wires, ...item }) =>
    item.type === 'group' ? { ...item, nodes: [] } : item,
  );
  const { nodes, groups, workspaces } = RED.nodes.import(bare, { reimport: true, markChanged: true });
  return [{ t: 'add', nodes: nodes.map(({ id }) => id), groups, workspaces, dirty: true }];
}

function togglesFor(item: EditorNode, { g, wires, ...values }: Record<string, unknown>): Toggle[] {
  return [
    ...(Object.keys(values).length > 0 ? [valuesToggle(item, values)] : []),
    ...(g === undefined ? [] : [groupToggle(item, g as string | null)]),
    ...(wires === undefined ? [] : [wiresToggle(item, (wires ?? []) as string[][])]),
  ];
}

function setValues(changes: FlowPatch['set']): Toggle[] {
  return changes.flatMap(({ id, values }) => {
    const item = itemWithId(id);
    return item ? togglesFor(item, values) : [];
  });
}

function remove(ids: string[]): UndoEvent[] {
  const tabs = ids.flatMap((id) => RED.nodes.workspace(id) ?? []);
  const items = ids
    .flatMap((id) => itemWithId(id) ?? [])
    .filter(({ type, z }) => type !== 'tab' && !tabs.some(({ id }) => id === z));
  const members = items.flatMap(({ id }) => RED.nodes.group(id)?.nodes ?? []);
  const leaving = [...new Set([...items, ...members])].map((item) => groupToggle(item, null));
  return [toggled(leaving), removeItems(items), ...tabs.map(removeTab)];
}

function redraw(): void {
  RED.workspaces.refresh();
  RED.sidebar.config.refresh();
  RED.view.redraw(true);
}

/** As one step of the undo history. Locked tabs are patched too, so call `refuseLocked` while there is still a choice. */
export function applyPatch(given: FlowPatch): void {
  if (isEmptyPatch(given)) return;
  const patch = structuredClone(given);
  const [wasDirty, locks] = [RED.nodes.dirty(), locksToggle(lockedTabsOf(patch))];
  const changes = [
    ...patch.add.map(({ id, g, wires }) => ({ id, values: { g, wires } })),
    ...patch.set.map(({ id, values }) => ({ id, values: { ...values, changed: true } })),
  ];
  RED.view.select(null);
  const events = [toggled([locks])];
  try {
    events.push(...addItems(patch.add));
    events.push(toggled(setValues(changes)));
    events.push(...remove(patch.remove));
  } finally {
    events.push(toggled([locks]));
    RED.history.push({ t: 'multi', events, dirty: wasDirty });
    redraw();
  }
}

/** For stamps that only record what is so. They are no undo step, and go out with the next deploy without asking for one. */
export function applyStamps(patch: FlowPatch): void {
  const locks = locksToggle(lockedTabsOf(patch));
  for (const toggle of [locks, ...setValues(patch.set), locks]) toggle();
}
