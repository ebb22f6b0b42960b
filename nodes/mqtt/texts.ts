import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('mqttNode', {
  samePrefix: {
    en: 'The node {node} has the prefix {prefix} too, so neither runs. Give each site a prefix of its own.',
    de: 'Der Node {node} hat ebenfalls das Präfix {prefix}, daher läuft keiner von beiden. Geben Sie jeder Anlage ein eigenes Präfix.',
  },
  flowsStopping: { en: 'The flows are stopping.', de: 'Die Flows werden gestoppt.' },
  noBroker: { en: 'no broker', de: 'kein Broker' },
});
