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
  ownBehind: {
    en: "Nothing was written: the server node's setup is not revision {number}, which is marked as on the server. Download that revision, and put it in place of the setup file or write it with a replace edit.",
    de: 'Es wurde nichts geschrieben: Das Setup des Server-Nodes ist nicht Revision {number}, die als auf dem Server markiert ist. Laden Sie diese Revision herunter, und ersetzen Sie die Setup-Datei damit, oder schreiben Sie sie mit der Änderung replace.',
  },
  meetsWaiting: {
    en: 'Nothing was written: revision {number} has changes that still wait for GeViSet, and the write does not fit them.',
    de: 'Es wurde nichts geschrieben: Revision {number} enthält Änderungen, die noch auf GeViSet warten, und das Schreiben passt nicht zu ihnen.',
  },
  changedByBoth: { en: 'Both change {what}.', de: 'Beide ändern {what}.' },
  settleWaiting: {
    en: 'Make this change in the sidebar. Or first import that revision in GeViSet, and put its download in place of the setup file.',
    de: 'Nehmen Sie diese Änderung in der Seitenleiste vor. Oder importieren Sie zuerst diese Revision in GeViSet, und ersetzen Sie die Setup-Datei durch ihren Download.',
  },
  ownChanged: {
    en: 'Nothing was written: the setup has just been changed elsewhere. Send the write again.',
    de: 'Es wurde nichts geschrieben: Das Setup wurde soeben anderswo geändert. Senden Sie die Änderung erneut.',
  },
  ownDiffers: {
    en: "The server node's setup file is not revision {number}, which is marked as on the server. Config nodes work on that file, so put the revision's download in its place.",
    de: 'Die Setup-Datei des Server-Nodes ist nicht Revision {number}, die als auf dem Server markiert ist. Config-Nodes arbeiten mit dieser Datei. Ersetzen Sie sie deshalb durch den Download der Revision.',
  },
  ownUndecided: {
    en: "This setup was changed elsewhere, and lacks changes that its history has. Bring the two together in the sidebar's Mappings tab.",
    de: 'Dieses Setup wurde anderswo geändert, und ihm fehlen Änderungen aus seinem Verlauf. Führen Sie beides im Tab Mappings der Seitenleiste zusammen.',
  },
  otherNumber: {
    en: "Nothing was written: mapping {id} is {caption} in the server node's setup, but the sidebar shows another under that number. If you mean the setup's number, pass msg.revision from a config read.",
    de: 'Es wurde nichts geschrieben: Mapping {id} ist im Setup des Server-Nodes {caption}, aber die Seitenleiste zeigt unter dieser Nummer ein anderes. Wenn Sie die Nummer des Setups meinen, übergeben Sie msg.revision aus einem config read.',
  },
  ownUnreadable: {
    en: "The server's own setup cannot be compared with the history.",
    de: 'Das eigene Setup des Servers lässt sich nicht mit dem Verlauf vergleichen.',
  },
});
