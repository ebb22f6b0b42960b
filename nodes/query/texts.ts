import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('query', {
  setInNode: {
    en: 'The field {name} is not used, since the node sets it.',
    de: 'Das Feld {name} wird nicht verwendet, weil der Node es festlegt.',
  },
  payloadNotUsed: {
    en: 'msg.payload is not used: got {payload}.',
    de: 'msg.payload wird nicht verwendet: Es kam {payload}.',
  },
});
