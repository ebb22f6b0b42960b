import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('inventory.paste', {
  noRows: { en: 'There is no row with a name yet.', de: 'Es gibt noch keine Zeile mit einem Namen.' },
  openColumns: {
    en: 'Choose what {count|column|the columns} {letters} {count|holds|hold}.',
    de: 'Wählen Sie, was in {count|Spalte|den Spalten} {letters} steht.',
  },
  sameMeaning: {
    en: 'The columns {letters} are set to the same. Choose something else for all but one.',
    de: 'Für die Spalten {letters} ist dasselbe gewählt. Lassen Sie es nur bei einer stehen.',
  },
  noNumbers: {
    en: 'Choose the column that has the global numbers.',
    de: 'Wählen Sie die Spalte mit den globalen Nummern.',
  },
  noKind: { en: 'Choose what the rows are.', de: 'Wählen Sie, was die Zeilen sind.' },
  noChange: { en: 'These rows add and change nothing.', de: 'Diese Zeilen ergänzen und ändern nichts.' },
  theDevices: { en: 'The {kinds} {numbers}', de: 'Die {kinds} {numbers}' },
  lostPresets: {
    en: 'These rows clear the camera of their contact, and so its preset too: {rows}.',
    de: 'Diese Zeilen löschen die Kamera ihres Kontakts und damit auch seine Festposition: {rows}.',
  },
});
