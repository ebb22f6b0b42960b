import { getOrCreate } from '../../../src/common/collections';
import { isList } from '../../../src/common/records';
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

const isEmptyPatch = ({ set, add, remove }: FlowPatch): boolean => set.length + add.length + remove.length === 0;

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

/** An import ignores groups and wires that name what is on the canvas already. Those are left for `setValues`. */
function splitAdded(added: FlowNode[]): { items: FlowNode[]; ties: FlowPatch['set'] } {
  const ids = new Set<unknown>(added.map(({ id }) => id));
  const members = new Map<unknown, string[]>();
  for (const { id, g } of added) getOrCreate(members, g, () => []).push(id);
  const ties = added.flatMap(({ id, g, wires }) => {
    const targets = isList(wires) ? wires.flat() : [];
    const values = {
      g: ids.has(g) ? undefined : g,
      wires: targets.every((target) => ids.has(target)) ? undefined : wires,
    };
    return values.g === undefined && values.wires === undefined ? [] : { id, values };
  });
  const items = added.map((item) => (item.type === 'group' ? { ...item, nodes: members.get(item.id) ?? [] } : item));
  return { items, ties };
}

function addItems(items: FlowNode[]): UndoEvent[] {
  if (items.length === 0) return [];
  const { nodes, groups, workspaces, links } = RED.nodes.import(items, { reimport: true, markChanged: true });
  return [{ t: 'add', nodes: nodes.map(({ id }) => id), groups, workspaces, links, dirty: true }];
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
  const { items, ties } = splitAdded(patch.add);
  const changes = [...ties, ...patch.set.map(({ id, values }) => ({ id, values: { ...values, changed: true } }))];
  RED.view.select(null);
  const events = [toggled([locks])];
  try {
    events.push(...addItems(items));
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
