import type { EditorNodeProperties } from 'node-red';
import { shortLabel } from '../../src/mappings/flows/labels';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import { CATEGORY, COLOR } from '../common/editor/red';
import { readRows, showRows, textInput, textOf } from '../common/editor/row-list';

interface Properties extends EditorNodeProperties {
  server: string;
  action: string;
  params?: ParamRow[];
  ignorePayload: boolean;
  mirror: boolean;
  mirrorWindow: string;
  outputs: number;
}

RED.nodes.registerType<Properties>('gevi-action-out', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-action-out.svg',
  paletteLabel: 'action out',
  inputs: 1,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    action: { value: '' },
    params: { value: [] },
    ignorePayload: { value: false },
    mirror: { value: false },
    mirrorWindow: { value: '' },
    outputs: { value: 1 },
  },
  label() {
    return shortLabel(this.name || this.action) || this._('actionOut.label');
  },
  oneditprepare() {
    showRows<ParamRow>('#gevi-params', this.params ?? [], {
      build: (element, row) => {
        const name = textInput(element, row.name, this._('gevi.parameter'));
        const value = textInput(element, row.value, '');
        const raw = { value: 'raw', label: this._('actionOut.raw') };
        value.typedInput({
          default: row.type ?? 'str',
          types: ['str', 'num', 'bool', 'json', raw, 'date', 'env', 'msg', 'flow', 'global', 'jsonata'],
        });
        return () => ({
          name: textOf(name),
          value: value.typedInput('value'),
          type: value.typedInput('type') as ParamRow['type'],
        });
      },
    });
  },
  oneditsave() {
    this.outputs = $('#node-input-mirror').prop('checked') ? 2 : 1;
    this.params = readRows<ParamRow>('#gevi-params');
  },
});
