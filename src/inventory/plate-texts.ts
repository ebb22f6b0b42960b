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
  unusedColumns: {
    en: 'These columns are not used: {columns}. Dates count in columns such as "valid from" and "valid until".',
    de: 'Diese Spalten werden nicht verwendet: {columns}. Ein Datum zählt in Spalten wie "gültig ab" und "gültig bis".',
  },
  unclearRows: {
    en: 'The plates in these rows do not match until their dates are corrected: {rows}.',
    de: 'Die Kennzeichen in diesen Zeilen passen erst, wenn ihr Datum korrigiert ist: {rows}.',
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
    en: 'is struck through. Write the date that applies.',
    de: 'ist durchgestrichen. Tragen Sie das geltende Datum ein.',
  },
});
