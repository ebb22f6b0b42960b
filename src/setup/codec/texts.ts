import { defineTexts } from '../../common/messages';

export const CODEC_TEXTS = defineTexts('setup.codec', {
  expectedBytes: {
    en: 'Expected the bytes of a .set file, got {value}.',
    de: 'Erwartet werden die Bytes einer .set-Datei, angegeben ist {value}.',
  },
  expectedSetFile: {
    en: 'Expected what decodeSet returns, got {value}.',
    de: 'Erwartet wird das Ergebnis von decodeSet, angegeben ist {value}.',
  },
  unreadable: {
    en: 'Cannot read the .set file at offset {offset}, in {path}: {problem}',
    de: 'Die .set-Datei ist bei Offset {offset} in {path} nicht lesbar: {problem}',
  },
  tooLarge: {
    en: 'it is larger than the limit of {megabytes} MB.',
    de: 'Die Datei ist größer als die Grenze von {megabytes} MB.',
  },
  tooDeep: {
    en: 'it is nested deeper than the limit of {limit} levels.',
    de: 'Die Verschachtelung ist tiefer als die Grenze von {limit} Ebenen.',
  },
  empty: { en: 'the file is empty.', de: 'Die Datei ist leer.' },
  exportAgain: { en: 'Export it from GeViSet again.', de: 'Exportieren Sie sie erneut aus GeViSet.' },
  noSetup: {
    en: 'it does not start with "{root}", so it is no GeViSoft setup. Use a file that GeViSet exported.',
    de: 'Sie beginnt nicht mit "{root}" und ist daher kein GeViSoft-Setup. Verwenden Sie eine Datei, die GeViSet exportiert hat.',
  },
  badHead: { en: 'its head is cut off or damaged.', de: 'Ihr Anfang ist abgeschnitten oder beschädigt.' },
  cutOff: {
    en: 'the file ends in the middle of an entry. It is cut off or damaged.',
    de: 'Die Datei endet mitten in einem Eintrag. Sie ist abgeschnitten oder beschädigt.',
  },
  badCount: {
    en: 'the folder counts more entries than the file has room for. It is cut off or damaged.',
    de: 'Der Ordner zählt mehr Einträge, als in die Datei passen. Die Datei ist abgeschnitten oder beschädigt.',
  },
  trailingBytes: {
    en: '{count} bytes follow the last entry. The file is damaged.',
    de: 'Nach dem letzten Eintrag {count|folgt|folgen} noch {count} Byte. Die Datei ist beschädigt.',
  },
  unknownType: {
    en: 'the entry has the unknown type {type}, and {search}. The file is damaged or of a newer kind.',
    de: 'Der Eintrag hat den unbekannten Typ {type}, und {search}. Die Datei ist beschädigt oder von einer neueren Art.',
  },
  unconfirmedType: {
    en: 'the entry has the type {type}, whose width is not confirmed, and {search}. The file is damaged or of a newer kind.',
    de: 'Der Eintrag hat den Typ {type}, dessen Breite nicht bestätigt ist, und {search}. Die Datei ist beschädigt oder von einer neueren Art.',
  },
  noWidthFits: { en: 'no width for it fits the file', de: 'keine Breite dafür passt zur Datei' },
  severalWidthsFit: {
    en: 'more than one width for it fits the file',
    de: 'mehr als eine Breite dafür passt zur Datei',
  },
  tooManyWidths: { en: 'there are too many widths to try', de: 'es kommen zu viele Breiten infrage' },
  firstDoubt: {
    en: 'The first doubtful entry is {path} at offset {offset}, with the type {type}, whose width is not confirmed.',
    de: 'Der erste zweifelhafte Eintrag ist {path} bei Offset {offset}, mit dem Typ {type}, dessen Breite nicht bestätigt ist.',
  },
  opaqueOfWidth: {
    en: 'Entries of type {type} are not understood. They are read as {width} bytes wide and kept as they are.',
    de: 'Einträge vom Typ {type} sind unbekannt. Sie werden mit {width} Byte Breite gelesen und unverändert beibehalten.',
  },
  opaqueWithLength: {
    en: 'Entries of type {type} are not understood. They are read as with a {width} length and kept as they are.',
    de: 'Einträge vom Typ {type} sind unbekannt. Sie werden mit einer Längenangabe ({width}) gelesen und unverändert beibehalten.',
  },
  unwritable: { en: 'Cannot write {path}: {problem}', de: '{path} lässt sich nicht schreiben: {problem}' },
  badHex: {
    en: 'expected hex digits that fit its width of {width}.',
    de: 'erwartet werden Hexadezimalziffern, die zur Breite {width} passen.',
  },
  unfitCharacter: {
    en: "the file's text is {encoding}, which cannot hold {character}. Use another character.",
    de: 'Der Text der Datei ist in {encoding}, wo es {character} nicht gibt. Verwenden Sie ein anderes Zeichen.',
  },
  secretCharacter: { en: 'one of its characters', de: 'eines der Zeichen' },
  garbledText: {
    en: 'the text looks like garbled UTF-8 and would be read back as other text.',
    de: 'Der Text sieht aus wie verfälschtes UTF-8 und würde als anderer Text zurückgelesen.',
  },
  nameTooLong: {
    en: 'the name has {length} bytes; the limit is {limit}.',
    de: 'Der Name hat {length} Byte; die Grenze ist {limit}.',
  },
  valueTooLong: {
    en: 'the value has {length} bytes; the limit is {limit}.',
    de: 'Der Wert hat {length} Byte; die Grenze ist {limit}.',
  },
  failedCheck: {
    en: 'Nothing was written, since the result failed its check: {problem}',
    de: 'Es wurde nichts geschrieben, da das Ergebnis die Prüfung nicht bestanden hat: {problem}',
  },
  readsDifferently: {
    en: 'it would be read back as other entries.',
    de: 'Es würden andere Einträge zurückgelesen.',
  },
});
