import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  mode: string;
  mirrorWindow: string;
}

RED.nodes.registerType<Properties>('gevi-mappings', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-mappings.svg',
  paletteLabel: 'mappings',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    mode: { value: 'mirror' },
    mirrorWindow: { value: '' },
  },
  label() {
    return this.name || this._('mappings.label');
  },
});
