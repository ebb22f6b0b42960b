import type { ParamRow } from '../../src/mappings/flows/node-settings';
import { definition } from '../common/editor/definition';
import { asText } from '../common/editor/dom';
import { ParamForm } from '../common/editor/param-form';
import { validMilliseconds } from '../common/editor/validators';

RED.nodes.registerType('gevi-action-out', {
  ...definition({
    kind: 'action-out',
    defaults: {
      action: { value: '' },
      params: { value: [] },
      ignorePayload: { value: false },
      mirror: { value: false },
      mirrorWindow: { value: '', validate: validMilliseconds },
      outputs: { value: 1 },
    },
    describe: ({ action }) => asText(action),
    prepare(dialog) {
      const { params } = dialog.node;
      const form = new ParamForm(dialog.input('action'), $('#gevi-params'), dialog.server, {
        hasMsg: true,
        ignoresPayload: () => dialog.isChecked('ignorePayload'),
      });
      $('#gevi-remark').append(form.picker.remark);
      $('#gevi-preview').append(form.preview);
      form.rows.show(Array.isArray(params) ? (params as ParamRow[]) : []);
      dialog.property('params', () => form.rows.read());
      dialog.property('outputs', () => (dialog.isChecked('mirror') ? 2 : 1));
      dialog.watch(['ignorePayload'], form.refresh);
      dialog.watch(['mirror'], () => dialog.showRow('mirrorWindow', dialog.isChecked('mirror')));
    },
  }),
  outputLabels(index) {
    return index === 1 ? this._('node.verdicts') : undefined;
  },
});
