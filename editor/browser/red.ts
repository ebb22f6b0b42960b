// The part of Node-RED's editor API that we use. The published typings lag behind it.
import { LANGUAGES, type Language } from '../../src/common/messages';

export interface EditorStatus {
  text?: string;
}

export interface EditorNode {
  id: string;
  type: string;
  z?: string;
  name?: string;
  changed?: boolean;
  credentials?: { token?: string; has_token?: boolean };
  /** What the runtime has said of it. Not saved with the flow. */
  geviFindings?: { problem?: string; names: Record<string, string> };
  /** While it is being edited. */
  geviDialog?: { text(name: string): string };
  _def: { defaults: Record<string, unknown>; credentials?: Record<string, unknown> };
  _(key: string, values?: object): string;
  [property: string]: unknown;
}

export interface EditorTab {
  id: string;
  label: string;
  locked?: boolean;
  disabled?: boolean;
}

export interface EditorGroup extends EditorNode {
  nodes: EditorNode[];
}

export interface EditorLink {
  source: EditorNode;
  sourcePort: number;
  target: EditorNode;
}

export interface Property {
  value: unknown;
  type?: string;
  required?: boolean;
  /** Ours: what is wrong with the value, as a clause to follow its label. */
  check?: (value: unknown, node: EditorNode) => string | undefined;
  /** With both parameters it may give the reason in place of false. */
  validate?: (this: EditorNode, value: unknown, options: object) => boolean | string;
}

type Method<Result> = (this: EditorNode) => Result;

export interface NodeDefinition {
  category: string;
  color?: string;
  icon: string;
  inputs?: number;
  outputs?: number;
  defaults: Record<string, Property>;
  credentials?: Record<string, { type: 'password' | 'text' }>;
  paletteLabel?: Method<string>;
  label: Method<string>;
  outputLabels?: (this: EditorNode, index: number) => string | undefined;
  oneditprepare?: Method<void>;
  oneditsave?: Method<void>;
  oneditcancel?: Method<void>;
  oneditdelete?: Method<void>;
  onadd?: Method<void>;
  onpaletteadd?: () => void;
  onpaletteremove?: () => void;
}

export interface Completion {
  value: string;
  label: JQuery;
}

export type CompletionSearch = (typed: string, done: (completions: Completion[]) => void) => void;
export type InputType = string | { value: string; label: string; icon?: string; autoComplete?: CompletionSearch };

interface Editor {
  _(key: string, values?: Record<string, unknown>): string;
  nodes: {
    registerType(type: string, definition: NodeDefinition): void;
    node(id: string): EditorNode | undefined;
    workspace(id: string): EditorTab | undefined;
    group(id: string): EditorGroup | undefined;
    eachNode(visit: (node: EditorNode) => void): void;
    eachWorkspace(visit: (tab: EditorTab) => void): void;
    getWorkspaceOrder(): string[];
    junction(id: string): EditorNode | undefined;
    /** With `reimport`, a node stays on the existing tab that it names. Wires and groups count only among `nodes`. */
    import(
      nodes: object[],
      options: { reimport: true; markChanged: true },
    ): { nodes: EditorNode[]; groups: EditorGroup[]; workspaces: EditorTab[]; links: EditorLink[] };
    /** Port type 0 is the outputs, and 1 the input. */
    getNodeLinks(id: string, portType: 0 | 1): EditorLink[];
    addLink(link: EditorLink): void;
    removeLink(link: EditorLink): void;
    remove(id: string): { links: object[]; nodes: object[] };
    removeJunction(junction: EditorNode): { links: object[] };
    removeGroup(group: EditorGroup): void;
    removeWorkspace(id: string): object;
    dirty(isDirty?: boolean): boolean;
    eachConfig(visit: (node: EditorNode) => void): void;
    createCompleteNodeSet(options: { credentials: false }): EditorNode[];
    id(): string;
  };
  view: {
    importNodes(nodes: object[], options: { generateIds: boolean }): void;
    focus(): void;
    reveal(id: string): void;
    select(selection: null): void;
    redraw(all: boolean, atOnce?: boolean): void;
    redrawStatus(node: EditorNode): void;
  };
  comms: Record<'subscribe' | 'unsubscribe', (topic: string, listener: (topic: string, data: never) => void) => void>;
  workspaces: { active(): string; show(id: string): void; remove(tab: EditorTab): void; refresh(): void };
  history: { push(event: object): void };
  events: { emit(name: string, node: object): void } & Record<
    'on' | 'off',
    (name: string, listener: () => void) => void
  >;
  editor: { validateNode(node: EditorNode): boolean; getEditStack(): object[] };
  group: { markDirty(group: EditorGroup): void };
  sidebar: {
    addTab(tab: {
      id: string;
      label: string;
      name: string;
      iconClass: string;
      content: JQuery;
      enableOnEdit: boolean;
    }): void;
    removeTab(id: string): void;
    config: { refresh(): void };
  };
  tabs: {
    create(options: { element: JQuery; onchange(tab: { id: string }): void }): {
      addTab(tab: { id: string; label: string }): void;
      resize(): void;
    };
  };
  utils: { getNodeLabel(node: EditorNode, fallback: string): string };
  user: { hasPermission(permission: string): boolean };
  notify(
    message: JQuery,
    options: {
      type?: 'error' | 'warning';
      modal?: boolean;
      fixed?: boolean;
      timeout?: number;
      width?: number;
    },
  ): { close(): void };
}

declare global {
  const RED: Editor;

  interface JQuery {
    autoComplete(options: { search: CompletionSearch; minLength: number }): this;
    editableList(options: {
      addButton?: string;
      sortable?: boolean;
      removable: boolean;
      addItem(element: JQuery, index: number, row: never): void;
      removeItem?(): void;
      sortItems?(): void;
    }): this;
    editableList(method: 'addItem', row: object): void;
    editableList(method: 'empty'): void;
    editableList(method: 'items'): JQuery;
    typedInput(options: { default: string; types: InputType[] }): this;
    typedInput(method: 'type' | 'value'): string;
    typedInput(method: 'type' | 'value', value: string): void;
    searchBox(options: { change(): void; delay?: number }): this;
  }
}

/** A text that all our nodes share. Show it with `.text()`: the values may come from a server or a file. */
export function t(key: string, values?: Record<string, unknown>): string {
  return RED._(`@geviflow/node-red-geutebruck/gevi-server:gevi.${key}`, values);
}

/** The language of the catalog that Node-RED has chosen for our nodes. */
export function editorLanguage(): Language {
  return LANGUAGES.find((language) => language === t('language')) ?? 'en';
}
