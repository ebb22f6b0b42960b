import { defineTexts } from '../../common/messages';

export const TABLE_TEXTS = defineTexts('files.tables', {
  noHeader: {
    en: 'There is no header row with the columns {columns}. Add one.',
    de: 'Es gibt keine Kopfzeile mit den Spalten {columns}. Ergänzen Sie eine.',
  },
  headerIsOneCell: {
    en: 'the header is one quoted cell, or a comment. Save it with a cell per column.',
    de: 'Die Kopfzeile ist eine einzige Zelle in Anführungszeichen oder ein Kommentar. Speichern Sie sie mit einer Zelle je Spalte.',
  },
  unclosedQuote: {
    en: 'a quote is never closed, or the row is longer than 64 KB.',
    de: 'Ein Anführungszeichen wird nie geschlossen, oder die Zeile ist länger als 64 KB.',
  },
  tooManyRows: {
    en: 'The file has more rows than the limit of 100,000.',
    de: 'Die Datei hat mehr Zeilen als die Grenze von 100.000.',
  },
  tooManyCells: {
    en: 'The table is larger than the limit of 2 million cells or 32 MB of text. Delete the columns that are not needed.',
    de: 'Die Tabelle ist größer als die Grenze von 2 Millionen Zellen oder 32 MB Text. Löschen Sie die Spalten, die nicht gebraucht werden.',
  },
  oversizedXml: {
    en: 'The spreadsheet has an element that is larger than 1 MB or nested too deeply. Save it again as .xlsx or CSV.',
    de: 'Die Tabelle enthält ein Element, das größer als 1 MB oder zu tief verschachtelt ist. Speichern Sie sie erneut als .xlsx oder CSV.',
  },
  subheadings: {
    en: 'These rows are merged across the whole table, so they are taken as headings and not read: {rows}.',
    de: 'Diese Zeilen sind über die ganze Tabelle verbunden, gelten daher als Überschriften und werden nicht gelesen: {rows}.',
  },
  struckRows: {
    en: 'These rows have struck-through text, which is read like any other: {rows}. Delete what no longer applies.',
    de: 'Diese Zeilen enthalten durchgestrichenen Text, der wie jeder andere gelesen wird: {rows}. Löschen Sie, was nicht mehr gilt.',
  },
  strikeRules: {
    en: 'Conditional formatting may strike cells through. The file does not say which, so only their values count.',
    de: 'Eine bedingte Formatierung kann Zellen durchstreichen. Die Datei sagt nicht, welche; daher zählen nur ihre Werte.',
  },
  oldSpreadsheet: {
    en: 'This is an old .xls, or a spreadsheet with a password. Save it as .xlsx or CSV.',
    de: 'Das ist eine alte .xls oder eine Tabelle mit Passwort. Speichern Sie sie als .xlsx oder CSV.',
  },
  otherSpreadsheet: {
    en: 'This kind of spreadsheet cannot be read. Save it as .xlsx or CSV.',
    de: 'Diese Art von Tabelle lässt sich nicht lesen. Speichern Sie sie als .xlsx oder CSV.',
  },
  garbledUtf8: {
    en: 'A program has opened this UTF-8 file as Windows-1252 and saved it again, which garbles its letters. Open the original as UTF-8.',
    de: 'Ein Programm hat diese UTF-8-Datei als Windows-1252 geöffnet und wieder gespeichert, was ihre Buchstaben verfälscht. Öffnen Sie das Original als UTF-8.',
  },
  damaged: {
    en: 'The spreadsheet is damaged ({cause}). Save it again as .xlsx or CSV.',
    de: 'Die Tabelle ist beschädigt ({cause}). Speichern Sie sie erneut als .xlsx oder CSV.',
  },
  unpackedTooLarge: {
    en: 'Unpacked, the spreadsheet is larger than the limit of {megabytes} MB.',
    de: 'Entpackt ist die Tabelle größer als die Grenze von {megabytes} MB.',
  },
  sheetsNotRead: {
    en: 'These sheets seem to hold such rows too, but are not read, as they lack the header {columns}: {sheets}. Correct the header, or hide them.',
    de: 'Diese Blätter scheinen auch solche Zeilen zu enthalten, werden aber nicht gelesen, da ihnen die Kopfzeile {columns} fehlt: {sheets}. Berichtigen Sie die Kopfzeile, oder blenden Sie sie aus.',
  },
  twoSheets: {
    en: 'The sheets {first} and {second} both have such a table. Hide or delete one.',
    de: 'Die Blätter {first} und {second} enthalten beide eine solche Tabelle. Blenden Sie eines aus, oder löschen Sie es.',
  },
  faultInColumn: { en: 'the {column} {fault}', de: 'Die Zelle in der Spalte {column} {fault}' },
  // A row's faults. Each follows "the cell" or `faultInColumn`.
  cellIsError: {
    en: 'is the error {error}. Correct the formula, or format the cell as text.',
    de: 'enthält den Fehler {error}. Korrigieren Sie die Formel, oder formatieren Sie die Zelle als Text.',
  },
  cellLacksResult: {
    en: 'is a formula without a result. Open the file in a spreadsheet program and save it.',
    de: 'enthält eine Formel ohne Ergebnis. Öffnen Sie die Datei in einer Tabellenkalkulation, und speichern Sie sie.',
  },
  cellIsDate: {
    en: 'has been turned into a date. Format the cell as text and type it again.',
    de: 'wurde in ein Datum umgewandelt. Formatieren Sie die Zelle als Text, und geben Sie den Wert neu ein.',
  },
  cellHasOddFormat: {
    en: 'has a number format that hides or changes its value. Format the cell as text and type it again.',
    de: 'hat ein Zahlenformat, das ihren Wert verbirgt oder verändert. Formatieren Sie die Zelle als Text, und geben Sie den Wert neu ein.',
  },
  cellLostText: { en: 'has lost its text.', de: 'hat ihren Text verloren.' },
  rowsAboveHeader: {
    en: 'These rows stand above the header, so they are not read: {rows}. Move the header to the top.',
    de: 'Diese Zeilen stehen über der Kopfzeile und werden daher nicht gelesen: {rows}. Setzen Sie die Kopfzeile nach oben.',
  },
  columnsNotRead: {
    en: 'The columns after {last} are not read, though {column} has a value.',
    de: 'Die Spalten nach {last} werden nicht gelesen, obwohl {column} einen Wert enthält.',
  },
});
