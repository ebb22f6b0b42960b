import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  camera: string;
  command: string;
  speed: string;
  preset: string;
  duration: string;
  maxMove: string;
}

RED.nodes.registerType<Properties>('gevi-ptz', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-ptz.svg',
  paletteLabel: 'ptz',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    camera: { value: '' },
    command: { value: '' },
    speed: { value: '' },
    preset: { value: '' },
    duration: { value: '' },
    maxMove: { value: '' },
  },
  label() {
    return this.name || this._('ptz.label');
  },
});
