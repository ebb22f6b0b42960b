import type { Dialog } from '../dialog';
import { asText, debounced, element, note } from '../dom';
import { t } from '../red';
import { gevisoftOf, isAmongImported } from './canvas';
import { ask } from './history-api';

/** Among imported mappings, says when an export would lack the code of the dialog's action. */
export function codeRemark(dialog: Dialog): JQuery {
  const remark = element('div', 'gevi-code-remark').attr('role', 'status');
  if (!isAmongImported(dialog.node) || !RED.user.hasPermission('gevi.write')) return remark;
  const question = (): { action: string; product: string } => ({
    action: dialog.text('action'),
    product: asText(dialog.server.node?.product) || 'gevisoft',
  });
  const check = async (): Promise<void> => {
    const [asked, gevisoft] = [question(), gevisoftOf(dialog.node)];
    // An action whose code alone is known is written by that.
    const isNamed = /^[\w:]+$/.test(asked.action) && !/^(UnknownCode|UnreadableAction)/.test(asked.action);
    const { problem } = gevisoft && isNamed ? await ask(gevisoft.id, 'check-code', asked) : {};
    if (JSON.stringify(asked) === JSON.stringify(question()))
      remark.empty().append(problem ? note('warning', `${t('notExportable')} ${problem}`) : []);
  };
  // The export itself reports a setup that cannot be read.
  dialog.watch(
    ['action', 'server'],
    debounced(() => void check().catch(() => remark.empty()), 300),
  );
  return remark;
}
