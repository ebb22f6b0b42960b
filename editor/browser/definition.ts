import { shortLabel } from '../../src/mappings/flows/labels';
import { serverNodes } from './api';
import { dialogHooks, type Dialog } from './dialog';
import { validated } from './problems';
import type { EditorNode, NodeDefinition, Property } from './red';

interface Description {
  /** Its type without `gevi-`, which also names its icon. */
  kind: string;
  inputs?: 0;
  outputs?: 0;
  credentials?: NodeDefinition['credentials'];
  needsServer?: false;
  defaults: Record<string, Property>;
  /** The label of a node without a name, where its settings give one. */
  describe?(node: EditorNode): string;
  /** A label that goes before the name. */
  fullLabel?(node: EditorNode): string | undefined;
  prepare?(dialog: Dialog): void;
}

/** Most sites have one server, and a new node then starts with it. */
export function takeOnlyServer(node: EditorNode): void {
  const [only, ...others] = serverNodes().filter(({ d, z }) => !d && (!z || z === node.z));
  if (!node.server && only && others.length === 0) node.server = only.id;
}

/** For a node that was placed before its server. */
function offerOnlyServer(dialog: Dialog): void {
  const servers = dialog.input('server').find('option:not([value="_ADD_"])');
  if (dialog.text('server') === '_ADD_' && servers.length === 1) servers.prop('selected', true);
}

/** What all our flow nodes have alike in the editor. */
export function definition(description: Description): NodeDefinition {
  const { kind, inputs = 1, outputs = 1, needsServer = true, defaults, credentials } = description;
  return {
    category: 'Geutebrück',
    color: '#8fb4d6',
    icon: `gevi-${kind}.svg`,
    inputs,
    outputs,
    ...(credentials && { credentials }),
    defaults: validated({
      name: { value: '' },
      server: { value: '', type: 'gevi-server', ...(!needsServer && { required: false }) },
      ...defaults,
    }),
    onadd() {
      if (needsServer) takeOnlyServer(this);
    },
    paletteLabel() {
      return this._('node.label');
    },
    label() {
      return (
        description.fullLabel?.(this) ?? shortLabel(this.name || description.describe?.(this) || this._('node.label'))
      );
    },
    ...dialogHooks((dialog) => {
      if (needsServer) offerOnlyServer(dialog);
      description.prepare?.(dialog);
    }),
  };
}
