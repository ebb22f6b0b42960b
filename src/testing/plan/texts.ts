import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('plan', {
  columns: { en: 'test, step, where and what', de: 'test, step, where und what' },
  tooLarge: {
    en: 'The plan is larger than the limit of 32 MB. Split it.',
    de: 'Der Prüfplan ist größer als die Grenze von 32 MB. Teilen Sie ihn auf.',
  },
  noTests: { en: 'The plan has no tests.', de: 'Der Prüfplan enthält keine Tests.' },
  moreProblems: {
    en: '{count} more {count|problem is|problems are} not shown.',
    de: '{count} {count|weiteres Problem wird|weitere Probleme werden} nicht angezeigt.',
  },
  extraCells: {
    en: 'It has more cells than the header. Put a cell that holds the separator in quotes.',
    de: 'Sie hat mehr Zellen als die Kopfzeile. Setzen Sie eine Zelle, die das Trennzeichen enthält, in Anführungszeichen.',
  },
  noTestAbove: {
    en: 'This step belongs to no test. Name the test in the column "test".',
    de: 'Dieser Schritt gehört zu keinem Test. Benennen Sie den Test in der Spalte "test".',
  },
  sameName: {
    en: 'The test {name} already began in row {row}. Keep its rows together, or give this one another name.',
    de: 'Der Test {name} beginnt schon in Zeile {row}. Halten Sie seine Zeilen zusammen, oder benennen Sie diesen anders.',
  },
  noExpectation: {
    en: 'The test {name} expects nothing, so it could not fail. Add a step such as "expect".',
    de: 'Der Test {name} erwartet nichts und könnte daher nicht fehlschlagen. Ergänzen Sie einen Schritt wie "expect".',
  },
  noStep: { en: 'The column "step" is empty.', de: 'Die Spalte "step" ist leer.' },
  unknownStep: { en: 'There is no step {step}.', de: 'Es gibt keinen Schritt {step}.' },
  stepsAre: {
    en: 'The steps are: {steps}. In German: {german}.',
    de: 'Die Schritte sind: {german}. Auf Englisch: {steps}.',
  },
  needsCell: {
    en: 'The step "{step}" needs a value in the column "{column}".',
    de: 'Der Schritt "{step}" braucht einen Wert in der Spalte "{column}".',
  },
  takesNoCell: {
    en: 'The step "{step}" takes nothing in the column "{column}", but it holds {cell}.',
    de: 'Der Schritt "{step}" nimmt keinen Wert in der Spalte "{column}", sie enthält aber {cell}.',
  },
  brokenJson: {
    en: '{cell} begins like JSON, but is not valid. JSON takes straight double quotes, and in a CSV file a cell with a comma needs quotes around it.',
    de: '{cell} beginnt wie JSON, ist aber ungültig. JSON verlangt gerade doppelte Anführungszeichen, und in einer CSV-Datei muss eine Zelle mit Komma in Anführungszeichen stehen.',
  },
  noDuration: {
    en: '{cell} is no duration. Write it with a unit, such as 90 s, 5 min, 8 h or 2 d.',
    de: '{cell} ist keine Dauer. Schreiben Sie sie mit Einheit, etwa 90 s, 5 min, 8 h oder 2 d.',
  },
  doubtfulDuration: {
    en: '{cell} could have a decimal mark or a thousands separator. Write it without either.',
    de: '{cell} könnte ein Dezimal- oder ein Tausendertrennzeichen enthalten. Schreiben Sie den Wert ohne beides.',
  },
  longDuration: {
    en: '{cell} is longer than the limit of a year.',
    de: '{cell} ist länger als die Grenze von einem Jahr.',
  },
  noLocalTime: {
    en: '{cell} is no local time. Write it as 2026-01-31 22:00 or as 22:00, without a time zone.',
    de: '{cell} ist keine Ortszeit. Schreiben Sie sie als 2026-01-31 22:00 oder als 22:00, ohne Zeitzone.',
  },
});
