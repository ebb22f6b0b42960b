import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('inventory', {
  unknownCamera: { en: 'There is no camera {name}.', de: 'Es gibt keine Kamera {name}.' },
  unknownMonitor: { en: 'There is no monitor {name}.', de: 'Es gibt keinen Monitor {name}.' },
  unknownContact: { en: 'There is no contact {name}.', de: 'Es gibt keinen Kontakt {name}.' },
  unknownPreset: { en: 'There is no preset {name}.', de: 'Es gibt keine Festposition {name}.' },
  useNumberOrList: {
    en: "Use its number, or list it in the server's inventory file.",
    de: 'Verwenden Sie die Nummer, oder tragen Sie den Namen in die Inventardatei des Servers ein.',
  },
  ambiguousName: {
    en: 'The {kinds} {numbers} are all called {name}. Use a number, or rename them.',
    de: 'Die {kinds} {numbers} heißen alle {name}. Verwenden Sie eine Nummer, oder benennen Sie sie um.',
  },
  devices: { en: 'the {kinds}', de: 'die {kinds}' },
  listTooLong: {
    en: 'The list has more {kinds} than the limit of 100,000.',
    de: 'Die Liste hat mehr {kinds} als die Grenze von 100.000.',
  },
  expectedReference: {
    en: 'expected a global number or a name',
    de: 'erwartet wird eine globale Nummer oder ein Name',
  },
  expectedPreset: {
    en: 'expected a number from 1 to 255 or a name',
    de: 'erwartet wird eine Nummer von 1 bis 255 oder ein Name',
  },
  deviceColumns: {
    en: '"number" and "name" (or "Nummer" and "Name")',
    de: '"Nummer" und "Name" (oder "number" und "name")',
  },
  sameColumns: {
    en: 'the columns {first} and {second} mean the same. Keep one.',
    de: 'Die Spalten {first} und {second} bedeuten dasselbe. Behalten Sie nur eine davon.',
  },
  noNumberColumn: {
    en: 'it is not clear which column has the global numbers. Call it "number".',
    de: 'Es ist unklar, welche Spalte die globalen Nummern enthält. Nennen Sie sie "Nummer".',
  },
  unusedColumns: {
    en: 'These columns are not used: {columns}.',
    de: 'Diese Spalten werden nicht verwendet: {columns}.',
  },
  withoutNames: {
    en: 'These rows give their device no name: {rows}.',
    de: 'Diese Zeilen geben ihrem Gerät keinen Namen: {rows}.',
  },
  extraCells: { en: 'it has more cells than the header.', de: 'Sie hat mehr Zellen als die Kopfzeile.' },
  quoteNames: {
    en: 'Put a name that holds the separator in quotes.',
    de: 'Setzen Sie einen Namen, der das Trennzeichen enthält, in Anführungszeichen.',
  },
  emptyType: { en: 'the type is empty.', de: 'Der Typ ist leer.' },
  unknownType: { en: '{cell} is no type.', de: '{cell} ist kein Typ.' },
  inputIsContact: {
    en: 'For a digital input or output, write contact.',
    de: 'Ein digitaler Ein- oder Ausgang heißt Kontakt.',
  },
  typesAre: {
    en: 'Write camera, monitor, contact or preset.',
    de: 'Schreiben Sie Kamera, Monitor, Kontakt oder Festposition.',
  },
  notYesOrNo: {
    en: '{column} is {cell}. Write yes or no.',
    de: 'In der Spalte {column} steht {cell}. Schreiben Sie ja oder nein.',
  },
  presetOutOfRange: {
    en: 'a preset has a number from 1 to 255.',
    de: 'Eine Festposition hat eine Nummer von 1 bis 255.',
  },
  ambiguousCamera: {
    en: 'more than one camera is called {name}. Give its number.',
    de: 'Mehrere Kameras heißen {name}. Geben Sie die Nummer an.',
  },
  cameraNotInFile: {
    en: 'there is no camera {name} in the file.',
    de: 'In der Datei gibt es keine Kamera {name}.',
  },
  presetWithoutCamera: { en: 'a preset needs a camera.', de: 'Eine Festposition braucht eine Kamera.' },
  unclearPreset: {
    en: '{cell} is no number from 1 to 255, nor the name of one preset of that camera.',
    de: '{cell} ist weder eine Nummer von 1 bis 255 noch der Name genau einer Festposition dieser Kamera.',
  },
  contactViewUnused: {
    en: "the contact's camera or preset is not used: {problem}",
    de: 'Kamera oder Festposition des Kontakts wird nicht verwendet: {problem}',
  },
  cellUnused: {
    en: 'the column {column} is not used: {problem}',
    de: 'Die Spalte {column} wird nicht verwendet: {problem}',
  },
  tooManyCameras: {
    en: 'it has more cameras than the limit of {limit}.',
    de: 'Er hat mehr Kameras als die Grenze von {limit}.',
  },
  cameraTwice: {
    en: '{cell} names a camera twice. Write a space after each comma, or a spreadsheet may take the list for a decimal number.',
    de: '{cell} nennt eine Kamera zweimal. Schreiben Sie nach jedem Komma ein Leerzeichen, sonst hält eine Tabellenkalkulation die Liste womöglich für eine Dezimalzahl.',
  },
  secondDetail: {
    en: '{kind} {number} is in row {row} too, with something else in the column {column}. Only row {row} is used.',
    de: '{kind} {number} steht auch in Zeile {row}, mit anderem Inhalt in der Spalte {column}. Nur Zeile {row} wird verwendet.',
  },
  conflictingRows: {
    en: '{kind} {number} is in row {row} too, with other details. Keep one.',
    de: '{kind} {number} steht mit anderen Angaben auch in Zeile {row}. Behalten Sie nur eine davon.',
  },
  unlistedDevices: {
    en: 'These {kinds} are not in the inventory, and are used as written: {numbers}.',
    de: 'Diese {kinds} stehen nicht im Inventar und werden wie angegeben verwendet: {numbers}.',
  },
  cameraOf: { en: '{camera} ({kind} {number})', de: '{camera} ({kind} {number})' },
  unlessListed: {
    en: 'That is in order if a gateway or bridge lists them.',
    de: 'Das ist in Ordnung, wenn ein Gateway oder eine Bridge sie auflistet.',
  },
  theRows: { en: 'Rows {rows}', de: 'Die Zeilen {rows}' },
  sharedName: {
    en: '{rows} have the same name {name}, so it cannot be used.',
    de: '{rows} haben denselben Namen {name}, daher ist er nicht verwendbar.',
  },
  sharedChannel: {
    en: '{rows} have the same media channel, so these cameras show the same video. Correct the channel, or name the recorder of each.',
    de: '{rows} haben denselben Medienkanal, daher zeigen diese Kameras dasselbe Video. Korrigieren Sie den Kanal, oder nennen Sie zu jeder ihren Rekorder.',
  },
  sharedSnapshot: {
    en: '{rows} have the same snapshot address, so these cameras show the same picture.',
    de: '{rows} haben dieselbe Bildadresse, daher zeigen diese Kameras dasselbe Bild.',
  },
  numericName: {
    en: 'the name {name} is read as a number wherever it is used.',
    de: 'Der Name {name} wird überall als Nummer gelesen.',
  },
  badSnapshots: {
    en: 'The snapshot is no http or https address in these rows: {rows}.',
    de: 'In diesen Zeilen ist der Snapshot keine http- oder https-Adresse: {rows}.',
  },
  expectedSnapshotUrl: {
    en: 'expected an address such as https://host/picture/{{camera}}, with no placeholder but {{camera}} or {{channel}}',
    de: 'erwartet wird eine Adresse wie https://host/picture/{{camera}}, ohne andere Platzhalter als {{camera}} oder {{channel}}',
  },
  loginInSnapshotUrl: {
    en: 'it holds a login, which would be exported with the flows. Use the video user and password, or the snapshot column of the inventory',
    de: 'Sie enthält Anmeldedaten, die mit den Flows exportiert würden. Verwenden Sie Video-Benutzer und Video-Passwort oder die Snapshot-Spalte des Inventars',
  },
  oneSnapshotForAll: {
    en: 'without {{camera}} or {{channel}}, every camera would give the same picture. For one camera, use the snapshot column of the inventory',
    de: 'Ohne {{camera}} oder {{channel}} würde jede Kamera dasselbe Bild liefern. Verwenden Sie für eine einzelne Kamera die Snapshot-Spalte des Inventars',
  },
  columnWithoutHeading: { en: '{letter} (no heading)', de: '{letter} (ohne Überschrift)' },
  unusedCells: {
    en: 'The column {column} is not used for {kinds}, so it has no effect in these rows: {rows}.',
    de: 'Die Spalte {column} wird für {kinds} nicht verwendet und bleibt daher in diesen Zeilen ohne Wirkung: {rows}.',
  },
  secondView: {
    en: 'contact {number} is in row {row} too, with another camera or preset. Only row {row} is used.',
    de: 'Kontakt {number} steht mit anderer Kamera oder Festposition auch in Zeile {row}. Nur Zeile {row} wird verwendet.',
  },
});

export const CHANNEL_TEXTS = defineTexts('inventory.channels', {
  noChannels: {
    en: "This JSON lists no channels. Save the reply of /api/1/Resources/MediaChannels from G-Core's Web API, or use a CSV or xlsx file.",
    de: 'Dieses JSON enthält keine Kanäle. Speichern Sie die Antwort von /api/1/Resources/MediaChannels aus der Web API von G-Core, oder verwenden Sie eine CSV- oder xlsx-Datei.',
  },
  tooLarge: {
    en: 'The channel list is larger than the limit of {megabytes} MB.',
    de: 'Die Kanalliste ist größer als die Grenze von {megabytes} MB.',
  },
  theChannel: { en: 'the channel', de: 'der Kanal' },
  onePage: {
    en: 'The file has only {count} of the {total} channels. Ask the Web API for a larger page, or add the other pages under "Type or paste names".',
    de: 'Die Datei enthält nur {count} der {total} Kanäle. Fordern Sie bei der Web API eine größere Seite an, oder ergänzen Sie die übrigen Seiten unter "Namen eingeben oder einfügen".',
  },
  noOwnNumber: {
    en: 'These channels have no global number, or share one, so they are left out: {channels}. Give each its own in G-Set.',
    de: 'Diese Kanäle haben keine globale Nummer oder teilen sich eine und werden daher ausgelassen: {channels}. Geben Sie jedem in G-Set eine eigene.',
  },
});
