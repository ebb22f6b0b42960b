import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('node.configWrite', {
  ownEdits: { en: "The node's edits", de: 'Die Änderungen des Nodes' },
  theMsg: { en: 'the msg', de: 'die msg' },
  editsNotUsed: {
    en: 'The edits in msg.payload are not used: the node has edits of its own.',
    de: 'Die Änderungen in msg.payload werden nicht verwendet: Der Node hat eigene.',
  },
  strayDryRun: {
    en: 'Nothing was written: {name} is not read. For a dry run, set msg.dryRun.',
    de: 'Es wurde nichts geschrieben: {name} wird nicht gelesen. Setzen Sie für einen Probelauf msg.dryRun.',
  },

  dryRun: { en: 'dry run', de: 'Probelauf' },
  written: { en: 'written', de: 'geschrieben' },
  unchanged: { en: 'unchanged', de: 'unverändert' },
});
