import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('node.configRead', {
  expectedText: { en: 'expected text', de: 'erwartet wird Text' },
  nothingToWatch: {
    en: 'Watching needs a server or a file in the node.',
    de: 'Zum Beobachten braucht der Node einen Server oder eine Datei.',
  },
  nothingToCompare: {
    en: 'A diff needs a server, a file or a folder in the node, to compare msg.payload with.',
    de: 'Für einen Vergleich mit msg.payload braucht der Node einen Server, eine Datei oder einen Ordner.',
  },
  noBackupFolder: {
    en: 'This Node-RED has no folder that may be written. Enter one under "Backups in".',
    de: 'Dieses Node-RED hat keinen beschreibbaren Ordner. Tragen Sie unter „Sichern in“ einen ein.',
  },
  backupFromMsg: {
    en: 'A msg cannot ask for a backup. Choose it in the node, under "Read".',
    de: 'Eine msg kann keine Sicherung anfordern. Wählen Sie sie im Node unter „Lesen“.',
  },
  setupNotUsed: {
    en: 'The Buffer in msg.payload is not used: the node reads its own server or file.',
    de: 'Der Buffer in msg.payload wird nicht verwendet: Der Node liest seinen eigenen Server oder seine eigene Datei.',
  },
  textNotUsed: {
    en: 'The text {text} in msg.payload is not used. Give { select, path }, for the fields that are empty in the node.',
    de: 'Der Text {text} in msg.payload wird nicht verwendet. Geben Sie { select, path } an, für die Felder, die im Node leer sind.',
  },

  watching: { en: 'watching', de: 'beobachtet' },
  changed: { en: 'changed', de: 'geändert' },
  backedUp: { en: 'backed up', de: 'gesichert' },
  read: { en: 'read', de: 'gelesen' },
});
