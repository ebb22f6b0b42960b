import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  command: string;
  camera: string;
  monitor: string;
  from: string;
}

RED.nodes.registerType<Properties>('gevi-crossswitch', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-crossswitch.svg',
  paletteLabel: 'crossswitch',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    command: { value: '' },
    camera: { value: '' },
    monitor: { value: '' },
    from: { value: '' },
  },
  label() {
    return (
      this.name || (this.camera && this.monitor ? `${this.camera} → ${this.monitor}` : this._('crossswitch.label'))
    );
  },
});
