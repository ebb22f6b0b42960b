import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  types: string;
  cameras: string;
  minSeverity: string;
  holdOff: string;
}

RED.nodes.registerType<Properties>('gevi-event', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-event.svg',
  paletteLabel: 'event',
  inputs: 0,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    types: { value: '' },
    cameras: { value: '' },
    minSeverity: { value: '' },
    holdOff: { value: '' },
  },
  label() {
    return this.name || this._('event.label');
  },
});
