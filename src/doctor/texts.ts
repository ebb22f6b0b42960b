import { defineTexts } from '../common/messages';

export const TOPICS = defineTexts('doctor.topic', {
  access: { en: 'Access', de: 'Zugriff' },
  action: { en: 'Action', de: 'Aktion' },
  command: { en: 'Command', de: 'Befehl' },
  connection: { en: 'Connection', de: 'Verbindung' },
  devices: { en: 'Devices', de: 'Geräte' },
  echo: { en: 'Echo', de: 'Echo' },
  encoding: { en: 'Encoding', de: 'Zeichensatz' },
  inventory: { en: 'Inventory', de: 'Inventar' },
  mqtt: { en: 'MQTT', de: 'MQTT' },
  otherLines: { en: 'Other lines', de: 'Andere Zeilen' },
  ownActions: { en: 'Own actions', de: 'Eigene Aktionen' },
  pair: { en: 'Pair', de: 'Serverpaar' },
  ofPrimary: { en: '{topic} (primary)', de: '{topic} (Primärserver)' },
  ofStandby: { en: '{topic} (standby)', de: '{topic} (Standby)' },
  protoFile: { en: 'Proto file', de: 'Proto-Datei' },
  reply: { en: 'Reply', de: 'Antwort' },
  setup: { en: 'Setup', de: 'Setup' },
  silence: { en: 'Silence', de: 'Stille' },
  terminator: { en: 'Terminator', de: 'Zeilenende' },
  tried: { en: 'Tried', de: 'Ausprobiert' },
});

export const TEXTS = defineTexts('doctor', {
  sdkPort: {
    en: "Port {port} belongs to the vendor's closed SDK protocol (7700-7703), which these nodes cannot speak.",
    de: 'Port {port} gehört zum geschlossenen SDK-Protokoll des Herstellers (7700-7703), das diese Nodes nicht beherrschen.',
  },
  usualPort: {
    en: "{product}'s text interface {name} is thought to use port {port}.",
    de: 'Die Textschnittstelle {name} von {product} nutzt vermutlich Port {port}.',
  },
  noConnection: { en: 'No connection: {problem}.', de: 'Keine Verbindung: {problem}.' },
  noLink: { en: 'No link: {problem}.', de: 'Keine Verbindung: {problem}.' },
  connected: { en: 'Connected.', de: 'Verbunden.' },
  connectedTo: { en: 'Connected to {address}.', de: 'Mit {address} verbunden.' },
  hungUpAtOnce: {
    en: '{address} accepted and hung up. It may be at its limit of connections.',
    de: '{address} hat die Verbindung angenommen und gleich wieder getrennt. Vielleicht sind dort alle Verbindungen belegt.',
  },
  hungUp: { en: '{address} hung up during the check.', de: '{address} hat die Verbindung während des Tests getrennt.' },
  silent: {
    en: 'Connected to {address}, but it stayed silent.',
    de: 'Mit {address} verbunden, aber es kam nichts an.',
  },
  mayBeOtherService: {
    en: 'It did not answer a command either, with any of the usual line ends, so it may be another service.',
    de: 'Auch auf einen Befehl kam mit keinem der üblichen Zeilenenden eine Antwort; vielleicht ist es ein anderer Dienst.',
  },
  mayBeQuiet: {
    en: 'A quiet site is silent too: switch a camera during the check, or let the check send a test action.',
    de: 'Auch eine ruhige Anlage sendet nichts: Schalten Sie während des Tests eine Kamera um, oder lassen Sie den Test eine Aktion senden.',
  },
  binary: { en: '{address} sends binary data, not action text.', de: '{address} sendet Binärdaten statt Aktionstext.' },
  noTerminator: {
    en: 'No line end was seen. Set one on the server, best CR LF.',
    de: 'Es kam kein Zeilenende an. Stellen Sie am Server eines ein, am besten CR LF.',
  },
  terminator: { en: 'The server ends lines with {terminator}.', de: 'Der Server beendet Zeilen mit {terminator}.' },
  otherTerminator: {
    en: 'A command gets through when it ends with {good}, and not with {bad}.',
    de: 'Ein Befehl kommt an, wenn er mit {good} endet, mit {bad} dagegen nicht.',
  },
  byPositionOnly: {
    en: 'The server takes arguments by position only.',
    de: 'Der Server nimmt Argumente nur nach Position an.',
  },
  byNameOnly: { en: 'The server takes arguments by name only.', de: 'Der Server nimmt Argumente nur nach Name an.' },
  otherLines: {
    en: '{count} {count|line|lines} neither reply nor action, such as "{line}".',
    de: '{count} {count|Zeile ist|Zeilen sind} weder Antwort noch Aktion, etwa "{line}".',
  },
  allAscii: {
    en: 'Not seen: all was ASCII. Raise an action with an umlaut to tell.',
    de: 'Nicht erkennbar: Alles war ASCII. Lösen Sie dafür eine Aktion mit einem Umlaut aus.',
  },
  encoding: { en: 'The server writes {encoding}.', de: 'Der Server schreibt {encoding}.' },
  guessedEncoding: { en: 'The server seems to write {encoding}.', de: 'Der Server schreibt anscheinend {encoding}.' },
  standbyRefuses: {
    en: 'It refuses the command that the primary accepts. A standby may do so until it takes over; try a failover to be sure.',
    de: 'Er lehnt den Befehl ab, den der Primärserver annimmt. Ein Standby-Server darf das, bis er übernimmt; erproben Sie eine Umschaltung.',
  },
  standbySilent: {
    en: 'It accepts the connection and stays silent. A standby may do so until it takes over; try a failover to be sure.',
    de: 'Er nimmt die Verbindung an und sendet nichts. Ein Standby-Server darf das, bis er übernimmt; erproben Sie eine Umschaltung.',
  },
  standbyDiffers: {
    en: 'The primary needs {name} to be {primary}, and the standby {standby}. One value applies to both, so set the servers up alike.',
    de: 'Der Primärserver braucht für {name} den Wert {primary}, der Standby-Server {standby}. Ein Wert gilt für beide; richten Sie die Server gleich ein.',
  },
  noHeartbeat: {
    en: 'Without a heartbeat, a server that hangs is noticed only when a command fails on it.',
    de: 'Ohne Heartbeat fällt ein hängender Server erst auf, wenn ein Befehl an ihm scheitert.',
  },
  primaryInCharge: { en: "The gateway's primary is in charge.", de: 'Der Primärserver des Gateways ist aktiv.' },
  standbyInCharge: { en: "The gateway's standby is in charge.", de: 'Der Standby-Server des Gateways ist aktiv.' },
  spareUp: { en: '{address} can take over.', de: '{address} kann übernehmen.' },
  spareDown: { en: '{address} cannot take over: {problem}.', de: '{address} kann nicht übernehmen: {problem}.' },
  unbound: { en: 'Not bound: {reason}.', de: 'Nicht zugeordnet: {reason}.' },
  bound: { en: 'Bound to {method}.', de: 'Zugeordnet zu {method}.' },
  devices: {
    en: 'It lists {cameras} {cameras|camera|cameras} and {monitors} {monitors|monitor|monitors}.',
    de: 'Der Server nennt {cameras} {cameras|Kamera|Kameras} und {monitors} {monitors|Monitor|Monitore}.',
  },
  role: { en: 'The role is {role}.', de: 'Die Rolle ist {role}.' },
  hasSetup: { en: 'The gateway has a setup file.', de: 'Das Gateway hat eine Setup-Datei.' },
  hasNoSetup: { en: 'The gateway has no setup file.', de: 'Das Gateway hat keine Setup-Datei.' },
  cameras: { en: 'It lists {count} {count|camera|cameras}.', de: 'Es enthält {count} {count|Kamera|Kameras}.' },
  mappings: { en: 'It has {count} {count|mapping|mappings}.', de: 'Es enthält {count} {count|Mapping|Mappings}.' },
});
