import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  file: string;
  folder: string;
  select: string;
  path: string;
  watch: boolean;
  reveal: boolean;
}

RED.nodes.registerType<Properties>('gevi-config-read', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-config-read.svg',
  paletteLabel: 'config read',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: false },
    file: { value: '' },
    folder: { value: '' },
    select: { value: '' },
    path: { value: '' },
    watch: { value: false },
    reveal: { value: false },
  },
  label() {
    return this.name || this._('configRead.label');
  },
});
