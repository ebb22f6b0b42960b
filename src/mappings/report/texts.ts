import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('mappings.report', {
  title: { en: 'Action mappings of {setup}', de: 'Action-Mappings von {setup}' },
  dated: { en: 'As of {date}', de: 'Stand: {date}' },
  revision: { en: 'Revision {revision}', de: 'Revision {revision}' },
  summary: {
    en: 'A mapping tells GeViSoft: when this happens, do that. This setup has {mappings} {mappings|mapping|mappings} in {patterns} {patterns|pattern|patterns}.',
    de: 'Ein Mapping sagt GeViSoft, was auf ein Ereignis folgen soll. Dieses Setup hat {mappings} {mappings|Mapping|Mappings} in {patterns} {patterns|Muster|Mustern}.',
  },
  movedCount: {
    en: '{count} more {count|runs|run} in Node-RED.',
    de: 'Außerdem {count|läuft|laufen} {count} in Node-RED.',
  },
  runTwice: {
    en: '{count} {count|runs|run} twice, on the server and in Node-RED: {captions}.',
    de: '{count} {count|läuft|laufen} doppelt, auf dem Server und in Node-RED: {captions}.',
  },
  runNowhere: {
    en: '{count} {count|runs|run} nowhere, neither on the server nor in Node-RED: {captions}.',
    de: '{count} {count|läuft|laufen} nirgends, weder auf dem Server noch in Node-RED: {captions}.',
  },
  checked: {
    en: 'The check found {errors} {errors|error|errors} and {warnings} {warnings|warning|warnings}.',
    de: 'Die Prüfung ergab {errors} Fehler und {warnings} {warnings|Warnung|Warnungen}.',
  },
  partlyChecked: {
    en: '{count} {count|mapping|mappings} could be checked only in part.',
    de: '{count} {count|Mapping ließ|Mappings ließen} sich nur teilweise prüfen.',
  },
  byCode: {
    en: 'An action whose name is not known is shown by its code in GeViSoft.',
    de: 'Eine Aktion, deren Name nicht bekannt ist, erscheint mit ihrem Code in GeViSoft.',
  },

  overview: { en: 'Which inputs drive which servers', de: 'Welche Eingänge welche Server steuern' },
  countsMappings: { en: 'The numbers count mappings.', de: 'Die Zahlen geben die Anzahl der Mappings an.' },
  findings: { en: 'Findings', de: 'Befunde' },
  byPattern: { en: 'Mappings by pattern', de: 'Mappings nach Muster' },
  moved: { en: 'Moved to Node-RED', de: 'Nach Node-RED verlagert' },
  aboutMoved: {
    en: 'These rules are not in this setup. Node-RED carries them out, so they work only while it runs.',
    de: 'Diese Regeln stehen nicht in diesem Setup. Node-RED führt sie aus, daher wirken sie nur, solange es läuft.',
  },
  byCamera: { en: 'Index by camera', de: 'Verzeichnis nach Kamera' },
  byServer: { en: 'Index by server', de: 'Verzeichnis nach Server' },

  none: { en: 'None.', de: 'Keine.' },
  level: { en: 'Level', de: 'Stufe' },
  error: { en: 'error', de: 'Fehler' },
  warning: { en: 'warning', de: 'Warnung' },
  mappings: { en: 'Mappings', de: 'Mappings' },
  finding: { en: 'Finding', de: 'Befund' },
  number: { en: 'No.', de: 'Nr.' },
  when: { en: 'When', de: 'Wenn' },
  outputs: { en: 'Do', de: 'Dann' },
  camera: { en: 'Camera', de: 'Kamera' },
  name: { en: 'Name', de: 'Name' },
  server: { en: 'Server', de: 'Server' },
});
