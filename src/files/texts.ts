import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('files', {
  cannotRead: { en: 'Cannot read {path}: {cause}.', de: '{path} lässt sich nicht lesen: {cause}.' },
  cannotWrite: { en: 'Cannot write {path}: {cause}.', de: '{path} lässt sich nicht schreiben: {cause}.' },
  cannotWriteInto: {
    en: 'Cannot write into {path}: {cause}.',
    de: 'In {path} lässt sich nicht schreiben: {cause}.',
  },
  cannotAppend: { en: 'Cannot append to {path}: {cause}.', de: 'An {path} lässt sich nichts anhängen: {cause}.' },
  notAFile: {
    en: 'Cannot read {path}: it is not a file.',
    de: '{path} lässt sich nicht lesen: Das ist keine Datei.',
  },
  nameAFile: { en: 'Name a file.', de: 'Geben Sie eine Datei an.' },
  tooLarge: {
    en: '{path} is larger than the limit of {megabytes} MB.',
    de: '{path} ist größer als die Grenze von {megabytes} MB.',
  },
  expectedPath: { en: 'expected the path of a file', de: 'erwartet wird der Pfad einer Datei' },
  locked: {
    en: 'Another program is writing the file. Try again, or delete {lock} if none is.',
    de: 'Ein anderes Programm schreibt gerade die Datei. Versuchen Sie es erneut, oder löschen Sie {lock}, falls keines schreibt.',
  },
  lockLost: {
    en: 'Another program took {lock} over, so nothing was written. Try again.',
    de: 'Ein anderes Programm hat {lock} übernommen, daher wurde nichts geschrieben. Versuchen Sie es erneut.',
  },
  inUse: {
    en: 'Cannot replace {path}: it is in use. Close the program that has it open. If it is mounted into a container as a single file, mount its folder instead.',
    de: '{path} lässt sich nicht ersetzen: Die Datei wird verwendet. Schließen Sie das Programm, das sie geöffnet hat. Ist sie als einzelne Datei in einen Container eingebunden, binden Sie stattdessen ihren Ordner ein.',
  },
  changedMeanwhile: {
    en: 'Another program changed {path} meanwhile, so nothing was written. Try again.',
    de: 'Ein anderes Programm hat {path} inzwischen geändert, daher wurde nichts geschrieben. Versuchen Sie es erneut.',
  },
  recordsLost: {
    en: '{path} does not keep up, so records are lost.',
    de: '{path} lässt sich nicht schnell genug schreiben, daher gehen Einträge verloren.',
  },
  lineOfFile: { en: 'line {line} of {path}', de: 'Zeile {line} von {path}' },
  expectedIsoTime: { en: 'expected a time in ISO form', de: 'erwartet wird eine Zeit im ISO-Format' },
  lineTooLong: {
    en: 'A line is longer than an action of 64 KB can make it. A recording has one JSON object per line.',
    de: 'Eine Zeile ist länger, als sie mit einer Aktion von 64 KB sein kann. Ein Mitschnitt hat ein JSON-Objekt je Zeile.',
  },
  lineNotJson: {
    en: 'line {line} is not JSON. A recording has one { time, text } per line.',
    de: 'Zeile {line} ist kein JSON. Ein Mitschnitt hat ein { time, text } je Zeile.',
  },
  lineNoAction: { en: 'the text in line {line} is no action.', de: 'Der Text in Zeile {line} ist keine Aktion.' },
  emptyRecording: { en: '{path} holds no action.', de: '{path} enthält keine Aktion.' },
  recordingGaps: {
    en: 'The recording has {count} {count|gap|gaps}, in which actions may have been missed.',
    de: 'Der Mitschnitt hat {count} {count|Lücke, in der|Lücken, in denen} Aktionen fehlen können.',
  },
  recordingSkips: {
    en: 'The recording notes {count} {count|line|lines} from the server that could not be read.',
    de: 'Der Mitschnitt vermerkt {count} nicht lesbare {count|Zeile|Zeilen} vom Server.',
  },
  recordingCuts: {
    en: 'These lines of the recording are cut off, and were skipped: {lines}.',
    de: 'Diese Zeilen des Mitschnitts sind abgeschnitten und wurden übersprungen: {lines}.',
  },
  otherProduct: {
    en: 'The recording is of a {recorded}, and was read as that of a {product}.',
    de: 'Der Mitschnitt stammt von {recorded} und wurde als einer von {product} gelesen.',
  },
  stateNotSaved: {
    en: 'The state cannot be saved, so a deploy may lose it: {cause}',
    de: 'Der Zustand lässt sich nicht speichern und kann daher bei einem Deploy verloren gehen: {cause}',
  },
  stateUnreadable: {
    en: 'The saved state cannot be read.',
    de: 'Der gespeicherte Zustand lässt sich nicht lesen.',
  },
  stateDamaged: {
    en: 'The saved state is damaged or of a later release.',
    de: 'Der gespeicherte Zustand ist beschädigt oder stammt aus einer neueren Version.',
  },
  stateSetAside: { en: 'It is set aside as {path}.', de: 'Er wurde als {path} beiseitegelegt.' },
  stateIsAt: { en: 'It is at {path}.', de: 'Er liegt in {path}.' },
  stateInContext: { en: 'It is in the context store.', de: 'Er liegt im Kontextspeicher.' },
  stateNotTakenUp: {
    en: 'What it held is not taken up, so check sirens, recordings and monitors by hand.',
    de: 'Sein Inhalt wird nicht übernommen. Prüfen Sie daher Sirenen, Aufzeichnungen und Monitore von Hand.',
  },
  stateContent: { en: 'its content', de: 'seinen Inhalt' },
  stateNotJson: {
    en: 'Not valid JSON: {complaint} at line {line}, column {column}.',
    de: 'Kein gültiges JSON in Zeile {line}, Spalte {column}: {complaint}.',
  },
  guessedCatalog: {
    en: 'The file is not Unicode, and was read as {encoding}, which is a guess. If letters are wrong, save it as UTF-8.',
    de: 'Die Datei ist kein Unicode und wurde auf Verdacht als {encoding} gelesen. Wenn Buchstaben falsch sind, speichern Sie sie als UTF-8.',
  },
});

/** Why a file cannot be read or written. */
export const CAUSES = defineTexts('files.cause', {
  missing: {
    en: 'there is no such file or folder. Check the path',
    de: 'Datei oder Ordner gibt es nicht. Prüfen Sie den Pfad',
  },
  notAFolder: {
    en: 'a part of the path is not a folder. Check the path',
    de: 'Ein Teil des Pfads ist kein Ordner. Prüfen Sie den Pfad',
  },
  nameTaken: {
    en: 'a file has that name already. Check the path',
    de: 'Eine Datei hat diesen Namen schon. Prüfen Sie den Pfad',
  },
  isFolder: { en: 'it is a folder. Name a file', de: 'Das ist ein Ordner. Geben Sie eine Datei an' },
  denied: {
    en: 'permission denied. Give this user access to it',
    de: 'Zugriff verweigert. Geben Sie diesem Benutzer die Rechte dafür',
  },
  busy: {
    en: 'another program has it open. Close that',
    de: 'Ein anderes Programm hat die Datei geöffnet. Schließen Sie es',
  },
  readOnly: {
    en: 'the disk is read-only. Choose another place',
    de: 'Der Datenträger ist schreibgeschützt. Wählen Sie einen anderen Ort',
  },
  diskFull: { en: 'the disk is full. Free some space', de: 'Der Datenträger ist voll. Schaffen Sie Platz' },
  quotaUsed: {
    en: 'the disk quota is used up. Free some space',
    de: 'Das Speicherkontingent ist aufgebraucht. Schaffen Sie Platz',
  },
  tooBig: {
    en: 'the file would be larger than this process may write. Raise its limit',
    de: 'Die Datei würde größer, als dieser Prozess schreiben darf. Erhöhen Sie seine Grenze',
  },
  garbled: {
    en: 'the disk returned other bytes than were written',
    de: 'Der Datenträger hat andere Bytes geliefert, als geschrieben wurden',
  },
});

/** Why a saved state may be older than the last change. */
export const DOUBTS = defineTexts('files.doubt', {
  marked: {
    en: 'later changes were not saved in it',
    de: 'spätere Änderungen wurden darin nicht gespeichert',
  },
  copied: {
    en: 'its file was restored or copied',
    de: 'seine Datei wurde wiederhergestellt oder kopiert',
  },
  readOnly: {
    en: 'its folder cannot be written, so later changes may be missing',
    de: 'sein Ordner ist nicht beschreibbar, daher können spätere Änderungen fehlen',
  },
  otherCopyLost: {
    en: 'a copy that may be newer cannot be read',
    de: 'eine möglicherweise neuere Kopie ist nicht lesbar',
  },
});
