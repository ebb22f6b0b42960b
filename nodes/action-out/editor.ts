import type { ParamRow } from '../../src/mappings/flows/node-settings';
import { definition } from '../../editor/browser/definition';
import { asText } from '../../editor/browser/dom';
import { ParamForm } from '../../editor/browser/param-form';
import { validMilliseconds } from '../../editor/browser/validators';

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
