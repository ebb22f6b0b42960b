import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  file: string;
  folder: string;
  dryRun: boolean;
  reveal: boolean;
}

RED.nodes.registerType<Properties>('gevi-config-write', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-config-write.svg',
  paletteLabel: 'config write',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: false },
    file: { value: '' },
    folder: { value: '' },
    dryRun: { value: false },
    reveal: { value: false },
  },
  label() {
    return this.name || this._('configWrite.label');
  },
});
