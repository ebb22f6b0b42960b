import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('mqttNode', {
  samePrefix: {
    en: 'The node {node} has the prefix {prefix} too, so neither runs. Give each site a prefix of its own.',
    de: 'Der Node {node} hat ebenfalls das Präfix {prefix}, daher läuft keiner von beiden. Geben Sie jeder Anlage ein eigenes Präfix.',
  },
  unverified: {
    en: "The broker's certificate is not verified. Tick that in the TLS configuration.",
    de: 'Das Zertifikat des Brokers wird nicht geprüft. Schalten Sie das in der TLS-Konfiguration ein.',
  },
  noPictures: { en: 'No pictures are published.', de: 'Es werden keine Bilder veröffentlicht.' },
  eventsLost: {
    en: '{count} {count|event|events} had not reached the broker when the node was stopped.',
    de: '{count} {count|Ereignis hatte|Ereignisse hatten} den Broker nicht erreicht, als der Node angehalten wurde.',
  },
  clearedLater: {
    en: 'The topics below {prefix} stay on the broker until it takes their removal.',
    de: 'Die Topics unter {prefix} bleiben auf dem Broker, bis er ihre Löschung annimmt.',
  },
  notCleared: {
    en: 'The topics below {prefix} stay on the broker.',
    de: 'Die Topics unter {prefix} bleiben auf dem Broker.',
  },
  flowsStopping: { en: 'The flows are stopping.', de: 'Die Flows werden gestoppt.' },
  noBroker: { en: 'no broker', de: 'kein Broker' },
});
