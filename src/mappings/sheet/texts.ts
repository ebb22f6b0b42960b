import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('mappings.sheet', {
  rows: { en: '{count|Row|Rows} {rows}', de: '{count|Zeile|Zeilen} {rows}' },
  cell: { en: 'Row {row}, column {letter} ({column})', de: 'Zeile {row}, Spalte {letter} ({column})' },
  tooLarge: {
    en: 'The sheet is larger than the limit of 32 MB.',
    de: 'Die Tabelle ist größer als die Grenze von 32 MB.',
  },
  tooManyRows: {
    en: 'The sheet would have more rows than the limit of 100,000.',
    de: 'Die Tabelle hätte mehr Zeilen als die Grenze von 100.000.',
  },
  notUnicode: {
    en: 'the file is not Unicode, and was read as {encoding}. If letters are wrong, save it as CSV UTF-8 or xlsx.',
    de: 'Die Datei ist kein Unicode und wurde als {encoding} gelesen. Wenn Buchstaben falsch sind, speichern Sie sie als CSV UTF-8 oder xlsx.',
  },
  someCodePage: { en: 'a Windows code page', de: 'Windows-Codepage' },

  headings: {
    en: '"mapping", "caption", "input", "server" and "output"',
    de: '"mapping", "caption", "input", "server" und "output"',
  },
  repeatedColumn: {
    en: 'the columns {first} and {second} both mean {column}. Keep one.',
    de: 'Die Spalten {first} und {second} bedeuten beide {column}. Behalten Sie eine.',
  },
  missingColumn: {
    en: 'the column {column} is missing. Add it, even if it stays empty.',
    de: 'Die Spalte {column} fehlt. Ergänzen Sie sie, auch wenn sie leer bleibt.',
  },
  unusedColumns: {
    en: 'These columns are not used: {columns}.',
    de: 'Diese Spalten werden nicht verwendet: {columns}.',
  },
  columnsWithoutHeading: {
    en: 'These columns have no heading, so they are not used: {letters}.',
    de: 'Diese Spalten haben keine Überschrift und werden daher nicht verwendet: {letters}.',
  },

  tooManyCells: {
    en: 'it has more cells than the header. Put action text that holds the separator in quotes.',
    de: 'Sie hat mehr Zellen als die Kopfzeile. Setzen Sie Aktionstext, der das Trennzeichen enthält, in Anführungszeichen.',
  },
  faultyCell: { en: 'the cell {fault}', de: 'Die Zelle {fault}' },
  noStep: {
    en: "{cell} is no number. Give the output's place in its mapping, or nothing.",
    de: '{cell} ist keine Nummer. Geben Sie die Position des Ausgangs in seinem Mapping an oder nichts.',
  },
  noProduct: {
    en: '{cell} is no product. Write gcore or geviscope, or nothing.',
    de: '{cell} ist kein Produkt. Schreiben Sie gcore, geviscope oder nichts.',
  },
  changedFingerprint: {
    en: 'the fingerprint has been changed. Put it back, or empty the cell in a new row.',
    de: 'Der Fingerabdruck wurde verändert. Stellen Sie ihn wieder her, oder leeren Sie die Zelle in einer neuen Zeile.',
  },
  repeatedParam: { en: '{param} is given twice.', de: '{param} ist doppelt angegeben.' },
  unclearValue: {
    en: '{text} is unclear. Write "Name: value", with commas between.',
    de: '{text} ist unklar. Schreiben Sie "Name: Wert", durch Kommas getrennt.',
  },
  ambiguousServer: {
    en: 'both a G-Core and a GeViScope are called {alias}. Say which in the column "product".',
    de: 'Ein G-Core und ein GeViScope heißen beide {alias}. Geben Sie in der Spalte "product" an, welcher gemeint ist.',
  },
  productNotUsed: {
    en: 'the column "product" is not used, since the column "server" means another product.',
    de: 'Die Spalte "product" wird nicht verwendet, da die Spalte "server" ein anderes Produkt meint.',
  },
  noOutput: {
    en: 'there is no output, so the cells that describe one are not used.',
    de: 'Es gibt keinen Ausgang, daher werden die Zellen, die einen beschreiben, nicht verwendet.',
  },
  emptyOutput: {
    en: 'it is empty. Fill it in, or delete the row and prune to remove the output.',
    de: 'Die Zelle ist leer. Füllen Sie sie aus, oder löschen Sie die Zeile und wählen Sie „entfernen, was keine Zeile hat“.',
  },
  tooManyOutputs: {
    en: 'its mapping has more outputs than the limit of 1,000.',
    de: 'Das Mapping hat mehr Ausgänge als die Grenze von 1.000.',
  },
  unclearOutput: {
    en: 'it is unclear whether this replaces output {number}, which has no row. Give it the step {number} to replace that, or {next} to add it.',
    de: 'Es ist unklar, ob das den Ausgang {number} ersetzt, der keine Zeile hat. Tragen Sie als Schritt {number} ein, um ihn zu ersetzen, oder {next}, um einen hinzuzufügen.',
  },

  newRowWithoutInput: {
    en: 'a new row needs its input, or the number of its mapping.',
    de: 'Eine neue Zeile braucht ihren Eingang oder die Nummer ihres Mappings.',
  },
  noInput: { en: 'no row of mapping {id} has an input.', de: 'Keine Zeile von Mapping {id} hat einen Eingang.' },
  otherInput: {
    en: 'row {row} has another input for mapping {id}. Make them the same, or empty the number for a new mapping.',
    de: 'Zeile {row} hat für Mapping {id} einen anderen Eingang. Gleichen Sie beide an, oder leeren Sie die Nummer für ein neues Mapping.',
  },
  otherCaption: {
    en: 'row {row} has another caption for mapping {id}. Make them the same, or empty the number for a new mapping.',
    de: 'Zeile {row} hat für Mapping {id} eine andere Beschriftung. Gleichen Sie beide an, oder leeren Sie die Nummer für ein neues Mapping.',
  },
  unknownMapping: {
    en: 'there is no mapping {id}. Leave the number empty for a new one.',
    de: 'Es gibt kein Mapping {id}. Lassen Sie die Nummer für ein neues leer.',
  },
  alreadyThere: {
    en: 'mapping {id} does that already, so nothing is added.',
    de: 'Mapping {id} tut das schon, daher kommt nichts hinzu.',
  },
  namesake: {
    en: 'mapping {id} has this caption and input, with other outputs. Enter its number to change it, or give the new one another caption.',
    de: 'Mapping {id} hat diese Beschriftung und diesen Eingang, aber andere Ausgänge. Tragen Sie seine Nummer ein, um es zu ändern, oder beschriften Sie das neue anders.',
  },
  mappingsStay: {
    en: '{count|Mapping|Mappings} {ids} {count|has|have} no row, and {count|stays|stay}.',
    de: '{count|Mapping|Die Mappings} {ids} {count|hat|haben} keine Zeile und {count|bleibt|bleiben} erhalten.',
  },
  outputsStay: {
    en: '{count|Mapping|Mappings} {ids} {count|has|have} outputs without a row, which stay.',
    de: '{count|Mapping|Die Mappings} {ids} {count|hat|haben} Ausgänge ohne Zeile, die erhalten bleiben.',
  },
  howToPrune: {
    en: 'To remove these, tick "remove what has no row", or add --prune.',
    de: 'Zum Entfernen wählen Sie "entfernen, was keine Zeile hat", oder geben Sie --prune an.',
  },
  prunesAll: {
    en: 'The sheet has no rows, so pruning would remove every mapping.',
    de: 'Die Tabelle hat keine Zeilen, daher würden alle Mappings entfernt.',
  },

  twoVersions: {
    en: 'the rows of this mapping come from two versions of the file. Keep one.',
    de: 'Die Zeilen dieses Mappings stammen aus zwei Versionen der Datei. Behalten Sie eine.',
  },
  shuffled: {
    en: "Rows {rows} have each other's fingerprints, as if only some columns had been sorted. Undo that and sort all columns, or empty the fingerprints if the rows are meant as they are.",
    de: 'In den Zeilen {rows} sind die Fingerabdrücke vertauscht, als wären nur einige Spalten sortiert worden. Machen Sie das rückgängig und sortieren Sie alle Spalten, oder leeren Sie die Fingerabdrücke, wenn die Zeilen so gemeint sind.',
  },
  noFingerprints: {
    en: 'The sheet has no fingerprints, so its age cannot be told. If the file has changed since it was made, this undoes that: read the changes.',
    de: 'Die Tabelle hat keine Fingerabdrücke, daher ist ihr Stand unbekannt. Was seither in der Datei geändert wurde, wird damit rückgängig gemacht: Lesen Sie die Änderungen.',
  },
  changedInFile: {
    en: 'the file has changed or deleted mapping {ids} since the sheet was made.',
    de: 'Seit die Tabelle erstellt wurde, ist Mapping {ids} in der Datei geändert oder gelöscht worden.',
  },
  otherMapping: {
    en: 'mapping {id} is {caption} in the file, so the sheet may be out of date.',
    de: 'Mapping {id} heißt in der Datei {caption}; die Tabelle ist vielleicht veraltet.',
  },
  prunesNew: {
    en: 'The file has changed since the sheet was made, so the mappings that it lacks ({ids}) may be new.',
    de: 'Die Datei ist neuer als die Tabelle, daher sind die dort fehlenden Mappings ({ids}) vielleicht neu.',
  },
  fileStays: { en: "The file's version stays.", de: 'Es bleibt beim Stand der Datei.' },
  startAgain: {
    en: 'Make a new sheet and repeat the edit.',
    de: 'Erstellen Sie eine neue Tabelle, und wiederholen Sie die Änderung.',
  },
});
