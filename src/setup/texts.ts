import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('setup', {
  root: { en: 'the root', de: '(Wurzel)' },
  pathTooDeep: {
    en: 'The path is deeper than the limit of {limit} levels.',
    de: 'Der Pfad ist tiefer als die Grenze von {limit} Ebenen.',
  },
  noEntry: { en: 'There is no {path}.', de: '{path} gibt es nicht.' },
  belowValue: {
    en: 'There is no {path}: {parent} is a value, not a folder.',
    de: '{path} gibt es nicht: {parent} ist ein Wert und kein Ordner.',
  },
  tooLarge: {
    en: 'The setup is larger than the limit of 64 MB.',
    de: 'Das Setup ist größer als die Grenze von 64 MB.',
  },
  tooLargeForHeap: { en: 'The setup is too large: {problem}', de: 'Das Setup ist zu groß: {problem}' },
  outOfHeap: {
    en: "its entries pass the memory limit of this process. Raise Node's --max-old-space-size.",
    de: 'Die Einträge überschreiten die Speichergrenze dieses Prozesses. Erhöhen Sie --max-old-space-size von Node.js.',
  },
  tooManyMatches: {
    en: 'More entries match than the limit of 10,000. Search for a longer name.',
    de: 'Es passen mehr Einträge als die Grenze von 10.000. Suchen Sie nach einem längeren Namen.',
  },
  wrongValue: { en: 'expected {expected}, got {value}.', de: 'erwartet wird {expected}, angegeben ist {value}.' },
  wrongSecret: { en: 'expected {expected}.', de: 'erwartet wird {expected}.' },
  aBool: { en: 'true or false ({type})', de: 'true oder false ({type})' },
  anInt32: {
    en: 'a whole number from -2147483648 to 2147483647 ({type})',
    de: 'eine ganze Zahl von -2147483648 bis 2147483647 ({type})',
  },
  anInt64: {
    en: 'a whole number of 64 bits, written as text beyond 2^53 ({type})',
    de: 'eine ganze Zahl mit 64 Bit, ab 2^53 als Text geschrieben ({type})',
  },
  aString: { en: 'text ({type})', de: 'Text ({type})' },
  anyValue: {
    en: 'text, true or false, or a whole number up to 2^53',
    de: 'Text, true oder false oder eine ganze Zahl bis 2^53',
  },
  opaqueChanged: {
    en: 'its type {type} is unknown, so it can be kept but not changed.',
    de: 'Der Typ {type} ist unbekannt, daher lässt sich der Eintrag beibehalten, aber nicht ändern.',
  },
  expectedObject: {
    en: 'it is a folder, so expected an object.',
    de: 'Das ist ein Ordner, daher wird ein Objekt erwartet.',
  },
  expectedSetup: {
    en: 'Expected a setup as a JSON object, got {value}.',
    de: 'Erwartet wird ein Setup als JSON-Objekt, angegeben ist {value}.',
  },
  expectedHex: { en: 'expected hex digits', de: 'erwartet werden Hexadezimalziffern' },
  knownType: { en: 'is a known type', de: 'ist ein bekannter Typ' },
  otherVersion: {
    en: 'The JSON has format version {given}, and this release reads version {version}. Update the package.',
    de: 'Das JSON hat die Formatversion {given}, gelesen wird hier Version {version}. Aktualisieren Sie das Paket.',
  },
  maskWithoutValue: {
    en: 'it holds the mask {mask}, and there is no real value to keep. Give the real value, or the file that has it as the base (--base).',
    de: 'Hier steht die Maske {mask}, und es gibt keinen echten Wert zum Beibehalten. Geben Sie den echten Wert an, oder als Basis die Datei, die ihn enthält (--base).',
  },
  factoryPassword: {
    en: 'The {count|user|users} {users} still {count|has|have} the factory password, which is public. Change it in GeViSet.',
    de: '{count|Der|Die} Benutzer {users} {count|hat|haben} noch das Werkspasswort, das allgemein bekannt ist. Ändern Sie es in GeViSet.',
  },
  theEntry: { en: 'the entry', de: 'den Eintrag' },
  theFolder: { en: 'the folder', de: 'den Ordner' },
  theJson: { en: 'the JSON', de: 'das JSON' },
  noCode: { en: 'it has no action code ({entry})', de: 'Der Aktionscode fehlt ({entry})' },
  noValueToMatch: {
    en: '{param} must match, but its stored value is missing or of an unknown type',
    de: '{param} muss übereinstimmen, aber der gespeicherte Wert fehlt oder hat einen unbekannten Typ',
  },
  opaqueParam: {
    en: 'its parameter {param} is of an unknown type',
    de: 'Der Parameter {param} hat einen unbekannten Typ',
  },
  badActionText: { en: 'its action text cannot be read', de: 'Der Aktionstext ist fehlerhaft' },
  badActionTextAt: {
    en: 'its action text cannot be read at column {column}',
    de: 'Der Aktionstext ist in Spalte {column} fehlerhaft',
  },
  doubledMapping: {
    en: 'The new mapping {caption} does the same as mapping {id} {other}, so its outputs will be sent twice.',
    de: 'Das neue Mapping {caption} tut dasselbe wie Mapping {id} {other}, daher werden seine Ausgänge doppelt gesendet.',
  },
  wholeFile: { en: '(root)', de: '(Wurzel)' },
  movedFrom: { en: 'was {path}', de: 'vorher {path}' },
  changedBytes: { en: 'the same value in other bytes', de: 'derselbe Wert in anderen Bytes' },
  changedType: { en: 'type {before} became {after}', de: 'aus dem Typ {before} wurde {after}' },
  changedOrder: { en: 'the order of its entries', de: 'die Reihenfolge der Einträge' },
  changedPadding: { en: 'the zero bytes around the root', de: 'die Nullbytes um die Wurzel' },
});
