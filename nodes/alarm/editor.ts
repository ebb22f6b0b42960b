import type { EditorNodeProperties } from 'node-red';
import { CATEGORY, COLOR } from '../common/editor/red';

interface Properties extends EditorNodeProperties {
  server: string;
  priority: string;
  cameras: string;
  monitors: string;
  startOn: string;
  acknowledgeOn: string;
  stopOn: string;
  startActions: string;
  acknowledgeActions: string;
  escalateActions: string;
  stopActions: string;
  eventType: string;
  foreignKey: string;
  stopAfter: string;
  escalateAfter: string;
  retrigger: string;
}

RED.nodes.registerType<Properties>('gevi-alarm', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-alarm.svg',
  paletteLabel: 'alarm',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    priority: { value: '' },
    cameras: { value: '' },
    monitors: { value: '' },
    startOn: { value: '' },
    acknowledgeOn: { value: '' },
    stopOn: { value: '' },
    startActions: { value: '' },
    acknowledgeActions: { value: '' },
    escalateActions: { value: '' },
    stopActions: { value: '' },
    eventType: { value: '' },
    foreignKey: { value: '' },
    stopAfter: { value: '' },
    escalateAfter: { value: '' },
    retrigger: { value: '' },
  },
  label() {
    return this.name || this._('alarm.label');
  },
});
