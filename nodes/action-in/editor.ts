import type { EditorNodeProperties } from 'node-red';
import type { Filter } from '../../src/actions/filters';
import { listenerLabel } from '../../src/mappings/flows/labels';
import { CATEGORY, COLOR } from '../common/editor/red';
import { readRows, showRows, textInput, textOf } from '../common/editor/row-list';

interface Properties extends EditorNodeProperties {
  server: string;
  action: string;
  filters?: Filter[];
  ignoreOwn: boolean;
  mapping?: unknown;
}

RED.nodes.registerType<Properties>('gevi-action-in', {
  category: CATEGORY,
  color: COLOR,
  icon: 'gevi-action-in.svg',
  paletteLabel: 'action in',
  inputs: 0,
  outputs: 1,
  defaults: {
    name: { value: '' },
    server: { value: '', type: 'gevi-server', required: true },
    action: { value: '' },
    filters: { value: [] },
    ignoreOwn: { value: false },
    mapping: { value: undefined },
  },
  label() {
    return this.name || listenerLabel(this) || this._('actionIn.label');
  },
  oneditprepare() {
    showRows<Filter>('#gevi-filters', this.filters ?? [], {
      build: (element, filter) => {
        const param = textInput(element, filter.param, this._('gevi.parameter'));
        const op = $('<select>').appendTo(element);
        for (const name of ['eq', 'neq', 'in', 'between', 'contains'])
          op.append(new Option(this._(`actionIn.ops.${name}`), name));
        op.val(filter.op ?? 'eq');
        const value = textInput(
          element,
          Array.isArray(filter.value) ? filter.value.join(', ') : filter.value,
          this._('gevi.value'),
        );
        return () => ({ param: textOf(param), op: textOf(op) as Filter['op'], value: textOf(value) });
      },
    });
  },
  oneditsave() {
    this.filters = readRows<Filter>('#gevi-filters');
  },
});
