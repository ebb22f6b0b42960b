import { senderLabel, shortLabel, withName } from '../../src/mappings/flows/labels';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import { definition, takeOnlyServer } from '../../editor/browser/definition';
import { asText } from '../../editor/browser/dom';
import { outputDefaultsOn, serverNameOfImported } from '../../editor/browser/mappings/canvas';
import { codeRemark } from '../../editor/browser/mappings/code-remark';
import type { EditorNode } from '../../editor/browser/red';
import { ParamForm } from '../../editor/browser/param-form';
import { validMilliseconds } from '../../editor/browser/validators';

const paramsOf = ({ params }: EditorNode): ParamRow[] => (Array.isArray(params) ? (params as ParamRow[]) : []);

const namedParamsOf = (node: EditorNode): ParamRow[] =>
  paramsOf(node).map((row) => ({
    ...row,
    value: withName(row.value, node.geviFindings?.names[`${row.name} ${asText(row.value)}`]),
  }));

RED.nodes.registerType('gevi-action-out', {
  ...definition({
    kind: 'action-out',
    defaults: {
      action: { value: '' },
      params: { value: [] },
      ignorePayload: { value: false },
      mirror: { value: false },
      mirrorWindow: { value: '', check: validMilliseconds },
      outputs: { value: 1 },
      // Of an imported output: which it was, and the alias that it went to.
      mapping: { value: undefined },
    },
    describe: ({ action }) => asText(action),
    fullLabel(node) {
      const [server, action] = [serverNameOfImported(node), asText(node.action)];
      const isMirror = asText(node.mirror) === 'true';
      const mode = node._(isMirror ? 'node.mirrors' : 'node.sends');
      if (server !== undefined) return senderLabel({ action, params: namedParamsOf(node) }, server, mode);
      return isMirror ? shortLabel(`${mode} → ${node.name || action}`) : undefined;
    },
    prepare(dialog) {
      const form = new ParamForm(dialog.input('action'), $('#gevi-params'), dialog.server, {
        hasMsg: true,
        ignoresPayload: () => dialog.isChecked('ignorePayload'),
      });
      $('#gevi-remark').append(form.picker.remark, codeRemark(dialog));
      $('#gevi-preview').append(form.preview);
      form.rows.show(paramsOf(dialog.node));
      dialog.property('params', () => form.rows.read());
      dialog.property('outputs', () => (dialog.isChecked('mirror') ? 2 : 1));
      dialog.watch(['ignorePayload'], form.refresh);
      dialog.watch(['mirror'], () => dialog.showRow('mirrorWindow', dialog.isChecked('mirror')));
    },
  }),
  onadd() {
    // This is also called for a node that is pasted, which stays as it was.
    if (!this.action && !this.name) Object.assign(this, outputDefaultsOn(this.z));
    takeOnlyServer(this);
  },
  outputLabels(index) {
    return index === 1 ? this._('node.verdicts') : undefined;
  },
});
