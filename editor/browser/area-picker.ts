import { pickFrom, searchIn, type Choices } from './completions';
import type { Dialog } from './dialog';
import { asText } from './dom';

/** Offers the areas that the nodes of `type` name on the dialog's server, deployed or not. */
export function pickArea(dialog: Dialog, type: 'gevi-area' | 'gevi-alarm', ifNone = ''): void {
  const choices = (): Choices => {
    const names = new Map<string, string>();
    RED.nodes.eachNode((node) => {
      if (node.type !== type || node.d || node.server !== dialog.server.node?.id) return;
      const name = (asText(node.area) || (type === 'gevi-area' ? asText(node.name) : '')).trim();
      if (name !== '' && name !== '*') names.set(name.toLowerCase(), name);
    });
    return {
      choices: [...names.values()].sort().map((name) => ({ value: name, title: name, detail: '' })),
      remark: names.size === 0 ? ifNone : '',
    };
  };
  pickFrom(
    dialog.input('area'),
    searchIn(() => Promise.resolve(choices())),
  );
}
