import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('cli', {
  theOptions: { en: 'the options', de: 'die Optionen' },
  theToken: { en: 'the token', de: 'das Token' },
  theUser: { en: 'the user', de: 'den Benutzer' },
  standardInput: { en: 'standard input', de: 'Standardeingabe' },

  noCommand: { en: 'There is no command {name}.', de: 'Es gibt keinen Befehl {name}.' },
  expectedArguments: {
    en: 'Expected {args} after "gevi {command}".',
    de: 'Nach "gevi {command}" wird {args} erwartet.',
  },
  expectedNoArguments: {
    en: 'Expected no arguments after "gevi {command}".',
    de: 'Nach "gevi {command}" werden keine Argumente erwartet.',
  },
  missingOption: { en: 'The option --{name} is needed.', de: 'Die Option --{name} wird benötigt.' },
  repeatedOption: {
    en: 'The option --{name} is given twice, as {first} and as {second}. It takes one value.',
    de: 'Die Option --{name} ist zweimal angegeben, als {first} und als {second}. Sie nimmt nur einen Wert.',
  },
  certWithoutKey: { en: '--cert and --key go together.', de: '--cert und --key gehören zusammen.' },

  noOption: { en: '{name} is no option.', de: '{name} ist keine Option.' },
  needsFlag: { en: '{name} must be true or false.', de: '{name} muss true oder false sein.' },
  needsValue: { en: '{name} needs a value.', de: '{name} braucht einen Wert.' },
  needsOneValue: { en: '{name} takes one value, not a list.', de: '{name} nimmt einen Wert und keine Liste.' },
  noSettings: {
    en: 'Expected the settings as a JSON object, got {value}.',
    de: 'Die Einstellungen werden als JSON-Objekt erwartet, angegeben ist {value}.',
  },

  expectedConfigValue: {
    en: 'expected text, a number, true or false, or a list',
    de: 'erwartet wird Text, eine Zahl, true oder false oder eine Liste',
  },
  expectedCamera: { en: "expected a camera's number", de: 'erwartet wird die Nummer einer Kamera' },
  expectedAddress: { en: 'expected HOST or HOST:PORT', de: 'erwartet wird HOST oder HOST:PORT' },
  expectedSpeed: { en: 'expected a number above 0, or max', de: 'erwartet wird eine Zahl über 0 oder max' },
  expectedExpiry: {
    en: 'expected a time in the future, such as 12h, 90d or 2030-01-31',
    de: 'erwartet wird eine Zeit in der Zukunft, etwa 12h, 90d oder 2030-01-31',
  },

  replacesInput: {
    en: '{output} would overwrite {path}, which is read as {other}. Name another file.',
    de: '{output} würde {path} überschreiben, das als {other} gelesen wird. Geben Sie eine andere Datei an.',
  },
  writtenTwice: {
    en: '{output} and {other} would both write {path}. Give each its own file.',
    de: '{output} und {other} würden beide {path} schreiben. Geben Sie zwei verschiedene Dateien an.',
  },
  isSetup: {
    en: '{path} is a .set file, and is not replaced. Name another file.',
    de: '{path} ist eine .set-Datei und wird nicht ersetzt. Geben Sie eine andere Datei an.',
  },
  holdsTokens: {
    en: "{path} holds a gateway's tokens, and is not replaced. Name another file.",
    de: '{path} enthält die Tokens eines Gateways und wird nicht ersetzt. Geben Sie eine andere Datei an.',
  },
  holdsUsers: {
    en: "{path} holds a gateway's users, and is not replaced. Name another file.",
    de: '{path} enthält die Benutzer eines Gateways und wird nicht ersetzt. Geben Sie eine andere Datei an.',
  },
  noRecording: {
    en: '{path} is no recording, and is not changed. Name another file.',
    de: '{path} ist keine Aufzeichnung und wird nicht geändert. Geben Sie eine andere Datei an.',
  },
  changedMeanwhile: {
    en: 'Another program changed {path} meanwhile, so nothing was written. Try again.',
    de: 'Ein anderes Programm hat {path} inzwischen geändert, daher wurde nichts geschrieben. Versuchen Sie es erneut.',
  },
  needsFlowsFile: { en: '--flows-out needs a file of its own.', de: '--flows-out braucht eine eigene Datei.' },
  needsSetEnding: {
    en: 'The result is a .set file. Give it that ending.',
    de: 'Das Ergebnis ist eine .set-Datei. Geben Sie ihr diese Endung.',
  },
  badPair: {
    en: '--pair takes each real name once, as in GlobalContactID=Contact, and not {pair}.',
    de: '--pair erwartet jeden echten Namen einmal, etwa GlobalContactID=Contact, und nicht {pair}.',
  },
  needsReportEnding: {
    en: 'The name after -o must end in .html, .xlsx or .csv.',
    de: 'Der Name nach -o muss auf .html, .xlsx oder .csv enden.',
  },
  sameFolder: {
    en: 'The old and the restored folder are the same folder.',
    de: 'Der alte und der wiederhergestellte Ordner sind derselbe Ordner.',
  },
  salvaged: {
    en: 'Newer than the backup, and taken over: months of journals: {journalMonths}, histories: {histories}, records: {records}.',
    de: 'Neuer als die Sicherung und übernommen: Monate von Journalen: {journalMonths}, Verläufe: {histories}, Datensätze: {records}.',
  },
  noJournal: {
    en: '{path} holds no journal. Name the user folder of Node-RED, or a folder in its gevi-journal.',
    de: '{path} enthält kein Journal. Geben Sie den Benutzerordner von Node-RED an oder einen Ordner in dessen gevi-journal.',
  },
  severalJournals: {
    en: 'There are journals of several servers. Name the folder of one: {folders}',
    de: 'Es gibt Journale mehrerer Server. Geben Sie den Ordner eines davon an: {folders}',
  },
  needsSheetEnding: {
    en: 'The name of the sheet must end in .xlsx or .csv.',
    de: 'Der Name der Tabelle muss auf .xlsx oder .csv enden.',
  },
  standardInputTwice: {
    en: 'Only one file can come from standard input.',
    de: 'Nur eine Datei kann aus der Standardeingabe kommen.',
  },
  standardInputTooLarge: {
    en: 'Standard input is larger than the limit of {megabytes} MB.',
    de: 'Die Standardeingabe ist größer als die Grenze von {megabytes} MB.',
  },

  noMapping: { en: 'There is no mapping {ids}.', de: 'Es gibt kein Mapping {ids}.' },
  noMappingFound: { en: 'No mapping holds all of those words.', de: 'Kein Mapping enthält alle diese Wörter.' },
  cancelled: { en: 'Nothing was changed.', de: 'Es wurde nichts geändert.' },
  passwordsDiffer: {
    en: 'The two passwords differ, so nothing was changed.',
    de: 'Die beiden Passwörter sind verschieden, daher wurde nichts geändert.',
  },
});
