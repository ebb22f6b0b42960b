import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('host.history', {
  damaged: {
    en: "The setup's history is damaged: {path} is missing or cannot be read. Restore it from a backup, or delete the history and choose the setup again.",
    de: 'Der Verlauf des Setups ist beschädigt: {path} fehlt oder ist nicht lesbar. Stellen Sie die Datei aus einer Sicherung wieder her, oder löschen Sie den Verlauf, und wählen Sie das Setup erneut.',
  },
  newerFormat: {
    en: '{path} was written by a newer release. Update the pack.',
    de: '{path} stammt aus einer neueren Version. Aktualisieren Sie das Paket.',
  },
  empty: {
    en: 'This server has no setup yet. Choose its file first.',
    de: 'Dieser Server hat noch kein Setup. Wählen Sie zuerst seine Datei.',
  },
  noRevision: {
    en: 'The history has no revision {number}. It keeps the last {limit}.',
    de: 'Der Verlauf hat keine Revision {number}. Er bewahrt die letzten {limit} auf.',
  },
  full: {
    en: 'The histories would pass their limit of {megabytes} MB.',
    de: 'Die Verläufe würden ihre Grenze von {megabytes} MB überschreiten.',
  },
  readOnly: {
    en: 'This Node-RED is set to be read-only, so it keeps no history.',
    de: 'Dieses Node-RED ist schreibgeschützt und führt daher keinen Verlauf.',
  },
  notEmpty: { en: 'This server has a history already.', de: 'Dieser Server hat bereits einen Verlauf.' },
  noOrphan: {
    en: 'That history is gone, or its server is deployed.',
    de: 'Dieser Verlauf existiert nicht mehr, oder sein Server ist übernommen.',
  },
  orMark: {
    en: 'Or choose the file in the mappings sidebar, and mark it as on the server.',
    de: 'Oder wählen Sie die Datei in der Mappings-Seitenleiste, und markieren Sie sie als auf dem Server.',
  },
  notRecorded: {
    en: 'The setup was written, but its history could not record that.',
    de: 'Das Setup wurde geschrieben, aber sein Verlauf konnte das nicht festhalten.',
  },
  ownUnreadable: {
    en: "The server's own setup cannot be compared with the history.",
    de: 'Das eigene Setup des Servers lässt sich nicht mit dem Verlauf vergleichen.',
  },
});
