import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  select: string;
  camera: string;
}

RED.nodes.registerType<Properties>('gevi-query', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-query.svg',
  paletteLabel: 'query',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    select: { value: '' },
    camera: { value: '' },
  },
  label() {
    return this.name || this._('query.label');
  },
});
