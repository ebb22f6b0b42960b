import type { FilterRow } from '../../src/actions/filters';
import { briefListenerLabel, listenerLabel, withName } from '../../src/mappings/flows/labels';
import { definition, takeOnlyServer } from '../../editor/browser/definition';
import { asText } from '../../editor/browser/dom';
import { FilterForm } from '../../editor/browser/filter-form';
import { learnButton } from '../../editor/browser/learn-button';
import { gevisoftOf, serverNameOfImported } from '../../editor/browser/mappings/canvas';
import { codeRemark } from '../../editor/browser/mappings/code-remark';
import type { EditorNode } from '../../editor/browser/red';
import { validSeconds } from '../../editor/browser/validators';

const filtersOf = ({ filters }: EditorNode): FilterRow[] => (Array.isArray(filters) ? (filters as FilterRow[]) : []);

/** With the names of its devices, once the runtime has given them. An imported node has a `server`, and keeps the numbers. */
function labelOf(node: EditorNode, server?: string): string {
  const nameOf = ({ param, value }: { param: string; value: unknown }): string | undefined =>
    node.geviFindings?.names[`${param} ${asText(value)}`];
  const [action, filters] = [asText(node.action), filtersOf(node)];
  if (server === undefined) return briefListenerLabel({ action, filters }, nameOf);
  const named = filters.map((filter) => ({ ...filter, value: withName(filter.value, nameOf(filter)) }));
  return listenerLabel({ action, filters: named }, server);
}

RED.nodes.registerType('gevi-action-in', {
  ...definition({
    kind: 'action-in',
    inputs: 0,
    defaults: {
      action: { value: '' },
      filters: { value: [] },
      ignoreOwn: { value: false },
      maxAge: { value: '', check: validSeconds },
      // Of an imported mapping: how an export finds it again.
      mapping: { value: undefined },
    },
    describe: labelOf,
    fullLabel(node) {
      const server = node.name ? undefined : serverNameOfImported(node);
      return server && labelOf(node, server);
    },
    prepare(dialog) {
      const form = new FilterForm(dialog.input('action'), $('#gevi-filters'), dialog.server);
      $('#gevi-remark').append(form.picker.remark, codeRemark(dialog));
      form.filters.show(filtersOf(dialog.node));
      dialog.property('filters', () => form.filters.read());
      dialog.input('action').after(learnButton(dialog, form).attr('id', 'gevi-learn'));
    },
  }),
  onadd() {
    this.server ||= gevisoftOf(this)?.id ?? '';
    takeOnlyServer(this);
  },
});
