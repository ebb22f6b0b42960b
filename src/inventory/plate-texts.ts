import { defineTexts } from '../common/messages';

export const PLATE_TEXTS = defineTexts('inventory.plates', {
  plateColumns: { en: '"plate" (or "Kennzeichen")', de: '"Kennzeichen" (oder "plate")' },
  noPlate: { en: '{plate} is no number plate.', de: '{plate} ist kein Kennzeichen.' },
  notOnePlate: { en: '{cell} is not one plate.', de: '{cell} ist kein einzelnes Kennzeichen.' },
  matchesAnyPlate: { en: '{cell} would match any plate.', de: '{cell} würde auf jedes Kennzeichen passen.' },
  commentedPlates: {
    en: 'These rows start with #, so their plates are not on the list: {rows}.',
    de: 'Diese Zeilen beginnen mit #, daher stehen ihre Kennzeichen nicht auf der Liste: {rows}.',
  },
  struckPlates: {
    en: 'The plates in these rows are struck through, so they are not on the list: {rows}.',
    de: 'Die Kennzeichen in diesen Zeilen sind durchgestrichen und stehen daher nicht auf der Liste: {rows}.',
  },
  noPlates: {
    en: 'These rows have a title or a placeholder instead of a plate, which is not on the list: {rows}.',
    de: 'In diesen Zeilen steht statt eines Kennzeichens ein Titel oder Platzhalter, der nicht auf die Liste kommt: {rows}.',
  },
  platesWithoutDigit: {
    en: 'These rows are taken as plates, though they have no digit: {rows}. Start a title with #.',
    de: 'Diese Zeilen gelten als Kennzeichen, obwohl sie keine Ziffer haben: {rows}. Beginnen Sie einen Titel mit #.',
  },
  blockedPlates: {
    en: 'The plates in these rows are marked as blocked, so they do not match: {rows}.',
    de: 'Die Kennzeichen in diesen Zeilen sind als gesperrt markiert und passen daher nicht: {rows}.',
  },
  otherHeader: {
    en: 'this is a second header, with other columns. Keep one table in the file.',
    de: 'Das ist eine zweite Kopfzeile mit anderen Spalten. Führen Sie nur eine Tabelle in der Datei.',
  },
  noFlag: {
    en: '{cell} in the column {column} does not say whether the plate counts. Write "active" or "blocked".',
    de: '{cell} in der Spalte {column} sagt nicht, ob das Kennzeichen gilt. Schreiben Sie "aktiv" oder "gesperrt".',
  },
  mayLimit: {
    en: '{cell} in the column {column} may limit the permit. That belongs under "valid from", "valid until" or "blocked".',
    de: '{cell} in der Spalte {column} schränkt die Berechtigung vielleicht ein. Das gehört unter "gültig ab", "gültig bis" oder "gesperrt".',
  },
  mayBlock: {
    en: 'The column {column} says yes or no, but is not used, so its plates match. If it blocks them, name it "blocked" or "active".',
    de: 'Die Spalte {column} sagt ja oder nein, wird aber nicht verwendet; ihre Kennzeichen passen also. Wenn sie sperrt, nennen Sie sie "gesperrt" oder "aktiv".',
  },
  markAsInfo: {
    en: 'If the column decides nothing, end its heading with "(info)".',
    de: 'Wenn die Spalte nichts entscheidet, beenden Sie ihre Überschrift mit "(Info)".',
  },
  mayRestrict: {
    en: '{text} may restrict permits. That belongs under "valid from", "valid until" or "blocked". If it decides nothing, end it with "(info)".',
    de: '{text} schränkt vielleicht Berechtigungen ein. Das gehört unter "gültig ab", "gültig bis" oder "gesperrt". Wenn es nichts entscheidet, beenden Sie es mit "(Info)".',
  },
  remarkInHeading: {
    en: '{text} may restrict permits. Take it out of the heading.',
    de: '{text} schränkt vielleicht Berechtigungen ein. Nehmen Sie es aus der Überschrift.',
  },
  markSheet: {
    en: 'For the whole sheet, end its name so.',
    de: 'Für das ganze Blatt beenden Sie dessen Namen so.',
  },
  secondPlateColumn: {
    en: 'a second column of plates may be another list. Give each plate a row of its own.',
    de: 'Eine zweite Spalte mit Kennzeichen kann eine andere Liste sein. Geben Sie jedem Kennzeichen eine eigene Zeile.',
  },
  swallowedRows: {
    en: 'A stray quote may have made a plate part of another cell, so that it is not on the list. See these rows: {rows}.',
    de: 'Ein verirrtes Anführungszeichen hat vielleicht ein Kennzeichen in eine andere Zelle gezogen, sodass es nicht auf der Liste steht. Prüfen Sie diese Zeilen: {rows}.',
  },
  unclearPlates: {
    en: 'These plates do not match until that is corrected: {plates}.',
    de: 'Diese Kennzeichen passen erst, wenn das korrigiert ist: {plates}.',
  },
  cell: { en: 'Cell {cell}', de: 'Zelle {cell}' },
  sheet: { en: 'Sheet {name}', de: 'Blatt {name}' },
  note: { en: 'Note on {cell}', de: 'Notiz zu {cell}' },
  textBox: { en: 'Text box', de: 'Textfeld' },
  pageText: { en: 'Header or footer of the page', de: 'Kopf- oder Fußzeile der Seite' },
  mayBeStruck: {
    en: 'conditional formatting may strike the plate through. Remove that rule, or let it depend only on columns such as "blocked" and "valid until".',
    de: 'Eine bedingte Formatierung streicht das Kennzeichen vielleicht durch. Entfernen Sie die Regel, oder lassen Sie sie nur von Spalten wie "gesperrt" und "gültig bis" abhängen.',
  },
  ambiguousMidnight: {
    en: '{cell} can mean the start or the end of that day. Write 24:00 and the last day that counts.',
    de: '{cell} kann den Beginn oder das Ende dieses Tages bedeuten. Schreiben Sie den letzten gültigen Tag und 24:00.',
  },
  unusedColumns: {
    en: 'These columns are not used: {columns}.',
    de: 'Diese Spalten werden nicht verwendet: {columns}.',
  },
  unusedHeadings: {
    en: 'These section headings and other lines are not used: {headings}.',
    de: 'Diese Zwischenüberschriften und sonstigen Zeilen werden nicht verwendet: {headings}.',
  },
  platesCountAnyway: {
    en: 'The plates count whatever these say, unless an error names their rows. To block a plate, write "yes" in a column "blocked". Dates count in columns such as "valid from" and "valid until".',
    de: 'Die Kennzeichen gelten, was auch immer dort steht, sofern kein Fehler ihre Zeilen nennt. Um ein Kennzeichen zu sperren, schreiben Sie "ja" in eine Spalte "gesperrt". Ein Datum zählt in Spalten wie "gültig ab" und "gültig bis".',
  },
  partlyStruck: {
    en: '{cell} is struck through, but a plate in its row is not. Strike the plate through too, or remove the line.',
    de: '{cell} ist durchgestrichen, ein Kennzeichen in der Zeile aber nicht. Streichen Sie auch das Kennzeichen durch, oder entfernen Sie den Strich.',
  },
  noYear: {
    en: '{cell} is not one year. Write it as 2027, or use the columns "valid from" and "valid until".',
    de: '{cell} ist kein einzelnes Jahr. Schreiben Sie es als 2027, oder verwenden Sie die Spalten "gültig ab" und "gültig bis".',
  },
  unclearRows: {
    en: 'The plates in these rows do not match until the rows are corrected: {rows}.',
    de: 'Die Kennzeichen in diesen Zeilen passen erst, wenn die Zeilen korrigiert sind: {rows}.',
  },
  noDate: {
    en: '{cell} is no date. Write it as 2027-12-31 or 31.12.2027, or leave the cell empty for no limit.',
    de: '{cell} ist kein Datum. Schreiben Sie es als 31.12.2027 oder 2027-12-31, oder lassen Sie die Zelle für "unbefristet" leer.',
  },
  dayCount: {
    en: "{cell} is no date, but may be a spreadsheet's count of days. Format the column as dates, and save it again.",
    de: '{cell} ist kein Datum, aber vielleicht die Tageszahl einer Tabellenkalkulation. Formatieren Sie die Spalte als Datum, und speichern Sie erneut.',
  },
  ambiguousDate: {
    en: '{cell} can mean more than one day. Write it as 2027-12-31 or 31.12.2027, or put the order into the heading, as in "valid until (DD/MM/YYYY)".',
    de: '{cell} kann mehr als einen Tag bedeuten. Schreiben Sie es als 31.12.2027 oder 2027-12-31, oder nennen Sie die Reihenfolge in der Überschrift, etwa "gültig bis (TT/MM/JJJJ)".',
  },
  noPeriod: {
    en: '{cell} is no period. Write it as "2027-01-01 - 2027-12-31", "from 2027-01-01" or "until 2027-12-31".',
    de: '{cell} ist kein Zeitraum. Schreiben Sie "01.01.2027 - 31.12.2027", "ab 01.01.2027" oder "bis 31.12.2027".',
  },
  endsBeforeStart: { en: 'the permit ends before it begins.', de: 'Die Berechtigung endet vor ihrem Beginn.' },
  cellIsStruck: {
    en: 'is struck through. Write what applies.',
    de: 'ist durchgestrichen. Tragen Sie ein, was gilt.',
  },
});
