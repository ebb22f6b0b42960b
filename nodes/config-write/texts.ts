import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('node.configWrite', {
  ownEdits: { en: "The node's edits", de: 'Die Änderungen des Nodes' },
  theMsg: { en: 'the msg', de: 'die msg' },
  editsNotUsed: {
    en: 'The edits in msg.payload are not used: the node has edits of its own.',
    de: 'Die Änderungen in msg.payload werden nicht verwendet: Der Node hat eigene.',
  },

  dryRun: { en: 'dry run', de: 'Probelauf' },
  written: { en: 'written', de: 'geschrieben' },
  unchanged: { en: 'unchanged', de: 'unverändert' },
});
