import { defineTexts } from './messages';

/** What a check is about, to follow "Check". */
export const SUBJECTS = defineTexts('subject', {
  request: { en: 'the request', de: 'die Anfrage' },
  nodeSettings: { en: "the node's settings", de: 'die Einstellungen des Nodes' },
});

export const TEXTS = defineTexts('common', {
  check: { en: 'Check {subject}: {problem}.', de: 'Prüfen Sie {subject}: {problem}.' },
  andMore: { en: '{items} and {count} more', de: '{items} und {count} weitere' },
  didYouMean: { en: 'Did you mean "{name}"?', de: 'Meinten Sie "{name}"?' },
  entry: { en: 'Entry {entry}', de: 'Eintrag {entry}' },
  row: { en: 'Row {row}', de: 'Zeile {row}' },
  nothing: { en: 'nothing', de: 'nichts' },
  aList: { en: 'a list', de: 'eine Liste' },
  aBuffer: { en: 'a Buffer', de: 'ein Buffer' },
  anObject: { en: 'an object', de: 'ein Objekt' },
  valueOfType: { en: 'a value of type {type}', de: 'ein Wert vom Typ {type}' },
  bytes: { en: 'the bytes {bytes}', de: 'die Bytes {bytes}' },
  variableNotSet: {
    en: 'the environment variable {name} is not set',
    de: 'Die Umgebungsvariable {name} ist nicht gesetzt',
  },
  notUnderstood: {
    en: 'msg.payload is not understood: got {payload}. The node takes {takes}.',
    de: 'msg.payload ist unverständlich: Es kam {payload}. Der Node nimmt {takes}.',
  },
  missingField: {
    en: '"{name}" is missing. Set it in the node or in msg.payload.{name}. The payload was {payload}.',
    de: '"{name}" fehlt. Geben Sie es im Node oder in msg.payload.{name} an. Die Payload war {payload}.',
  },
  fieldNotUsed: { en: 'The field {name} is not used.', de: 'Das Feld {name} wird nicht verwendet.' },
  repeatedKey: {
    en: '{key} is given more than once, again in line {line}. Only the last value is used.',
    de: 'Der Schlüssel {key} kommt in Zeile {line} im selben Objekt erneut vor. Nur sein letzter Wert wird verwendet.',
  },
  tooManyJobs: {
    en: 'The limit of 10,000 waiting jobs is reached. Slow the flow down.',
    de: 'Die Grenze von 10.000 wartenden Aufträgen ist erreicht. Bremsen Sie den Flow.',
  },
  emptyJson: { en: 'The file is empty; expected JSON.', de: 'Die Datei ist leer; erwartet wird JSON.' },
  badJson: {
    en: 'Not valid JSON: {complaint} at line {line}, column {column}. Correct it in an editor.',
    de: 'Kein gültiges JSON in Zeile {line}, Spalte {column}: {complaint}. Korrigieren Sie das in einem Editor.',
  },
  guessedEncoding: {
    en: 'The file is not Unicode, and was read as {encoding}, which is a guess. If letters are wrong, save it as UTF-8, or name its encoding {where}.',
    de: 'Die Datei ist kein Unicode und wurde auf Verdacht als {encoding} gelesen. Wenn Buchstaben falsch sind, speichern Sie sie als UTF-8, oder geben Sie den Zeichensatz {where} an.',
  },
  encodingByOption: { en: 'with --encoding', de: 'mit --encoding' },
  encodingBySetting: {
    en: 'in the server node ({setting}) or with --encoding',
    de: 'im Server-Node ({setting}) oder mit --encoding',
  },
  doubtfulNumberCell: {
    en: 'the {column} {cell} may have decimals or a thousands separator. Format the column without either.',
    de: '{cell} in der Spalte {column} hat vielleicht Nachkommastellen oder ein Tausendertrennzeichen. Formatieren Sie die Spalte ohne beides.',
  },
  emptyCell: { en: 'the {column} is empty.', de: 'Die Spalte {column} ist leer.' },
  roundedNumberCell: {
    en: 'the {column} {cell} may have been rounded. Format the column as plain numbers.',
    de: '{cell} in der Spalte {column} ist vielleicht gerundet. Formatieren Sie die Spalte als einfache Zahlen.',
  },
  noNumberCell: {
    en: 'the {column} {cell} is not a whole number from 0 to 2147483647.',
    de: '{cell} in der Spalte {column} ist keine ganze Zahl von 0 bis 2147483647.',
  },
});

/** What a peer did, to follow its name. */
export const PEER_TEXTS = defineTexts('peer', {
  refused: {
    en: 'refused the connection. Check the host and the port',
    de: 'hat die Verbindung abgelehnt. Prüfen Sie Host und Port',
  },
  unknownHost: { en: 'is no known host. Check its name', de: 'ist kein bekannter Host. Prüfen Sie den Namen' },
  unreachable: { en: 'cannot be reached', de: 'ist nicht erreichbar' },
  cut: { en: 'cut the connection', de: 'hat die Verbindung abgebrochen' },
  noTls: {
    en: 'does not answer in TLS. Check the scheme and the port',
    de: 'antwortet nicht mit TLS. Prüfen Sie Protokoll und Port',
  },
  noHttp: { en: 'does not answer in HTTP', de: 'antwortet nicht mit HTTP' },
  untrusted: {
    en: 'has a certificate that is not trusted ({code}). Give its CA in a TLS configuration',
    de: 'hat ein Zertifikat, dem nicht vertraut wird ({code}). Geben Sie seine CA in einer TLS-Konfiguration an',
  },
  failed: { en: 'failed ({code})', de: 'ist gescheitert ({code})' },
  noCause: { en: 'no cause given', de: 'ohne Angabe der Ursache' },
});

/** What is wrong with one value, to follow its name. */
export const VALUE_TEXTS = defineTexts('value', {
  missing: { en: 'is missing', de: 'fehlt' },
  invalid: { en: 'Invalid input', de: 'ungültige Eingabe' },
  got: { en: '{expected}, got {value}', de: '{expected}, angegeben ist {value}' },
  wrongType: {
    en: 'expected {expected}, received {received}',
    de: 'erwartet wird {expected}, angegeben ist {received}',
  },
  expected: { en: 'expected {option}', de: 'erwartet wird {option}' },
  expectedOneOf: { en: 'expected one of {options}', de: 'erwartet wird eines von {options}' },
  wrongFormat: { en: 'is no valid {format}', de: 'hat nicht das Format {format}' },
  atLeast: { en: 'must be at least {bound}', de: 'muss mindestens {bound} sein' },
  above: { en: 'must be above {bound}', de: 'muss größer als {bound} sein' },
  atMost: { en: 'must be at most {bound}', de: 'darf höchstens {bound} sein' },
  below: { en: 'must be below {bound}', de: 'muss kleiner als {bound} sein' },
  tooShort: {
    en: 'needs at least {bound} {bound|character|characters}',
    de: 'braucht mindestens {bound} Zeichen',
  },
  tooLong: {
    en: 'can have at most {bound} {bound|character|characters}',
    de: 'darf höchstens {bound} Zeichen haben',
  },
  tooFew: {
    en: 'needs at least {bound} {bound|item|items}',
    de: 'braucht mindestens {bound} {bound|Eintrag|Einträge}',
  },
  tooMany: {
    en: 'can have at most {bound} {bound|item|items}',
    de: 'darf höchstens {bound} {bound|Eintrag|Einträge} haben',
  },
  unknownKeys: { en: 'Unrecognized {count|key|keys}: {keys}', de: 'unbekannt: {keys}' },
  expectedFlag: { en: 'expected true or false', de: 'erwartet wird true oder false' },
  expectedNumber: { en: 'expected a number', de: 'erwartet wird eine Zahl' },
  expectedSeconds: { en: 'expected seconds', de: 'erwartet werden Sekunden' },
  expectedMilliseconds: { en: 'expected milliseconds', de: 'erwartet werden Millisekunden' },
  expectedNumbers: { en: 'expected numbers, such as 1,2,10-20', de: 'erwartet werden Nummern, etwa 1,2,10-20' },
  noNumberOrRange: {
    en: '{part} is no number, nor a rising range such as 10-20',
    de: '{part} ist weder eine Nummer noch ein aufsteigender Bereich wie 10-20',
  },
  tooManyNumbers: { en: 'more numbers than the limit of 100,000', de: 'mehr Nummern als die Grenze von 100.000' },
  expectedMoment: {
    en: 'expected a time that exists, such as 2026-01-31T13:05:04, a Date, or seconds or milliseconds since 1970',
    de: 'erwartet wird eine Zeit, die es gibt, etwa 2026-01-31T13:05:04, ein Date oder Sekunden oder Millisekunden seit 1970',
  },
});

/** The kinds of value that a schema can ask for. */
export const TYPE_TEXTS = defineTexts('type', {
  number: { en: 'number', de: 'eine Zahl' },
  int: { en: 'int', de: 'eine ganze Zahl' },
  string: { en: 'string', de: 'Text' },
  boolean: { en: 'boolean', de: 'true oder false' },
  array: { en: 'array', de: 'eine Liste' },
  object: { en: 'object', de: 'ein Objekt' },
  record: { en: 'record', de: 'ein Objekt' },
});
