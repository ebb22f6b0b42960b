import { defineTexts } from '../common/messages';

export const BROKER_TEXTS = defineTexts('mqtt.broker', {
  expectedTopic: { en: 'expected a topic without + or #', de: 'erwartet wird ein Topic ohne + und #' },
  expectedUrl: {
    en: 'expected mqtt://host:port, or mqtts, ws or wss, with no login in it',
    de: 'erwartet wird mqtt://host:port, oder mqtts, ws oder wss, ohne Anmeldedaten',
  },
  unusedPath: {
    en: "The path {path} in the broker's address is not used: only ws and wss have one. Topics begin with the {setting}.",
    de: 'Der Pfad {path} in der Adresse des Brokers wird nicht verwendet: Nur ws und wss haben einen. Den Anfang der Topics bestimmt {setting}.',
  },
  refusedLogin: {
    en: 'The broker {host} refused the login. Check the user and the password.',
    de: 'Der Broker {host} hat die Anmeldung abgelehnt. Prüfen Sie Benutzer und Passwort.',
  },
  closed: { en: 'The broker {host} closed the connection.', de: 'Der Broker {host} hat die Verbindung geschlossen.' },
  unreachable: { en: 'The broker {host} {problem}.', de: 'Der Broker {host} {problem}.' },
  failed: { en: 'The broker {host} failed: {cause}.', de: 'Fehler beim Broker {host}: {cause}.' },
  refusedTopic: {
    en: 'The broker {host} refused {topic}: {cause}.',
    de: 'Der Broker {host} hat {topic} abgelehnt: {cause}.',
  },
  refusedSubscription: {
    en: 'The broker {host} refused a subscription to {topic}: {cause}.',
    de: 'Der Broker {host} hat das Abonnement von {topic} abgelehnt: {cause}.',
  },
  refusedUnsubscribe: {
    en: 'The broker {host} refused the end of a subscription: {cause}.',
    de: 'Der Broker {host} hat das Ende eines Abonnements abgelehnt: {cause}.',
  },
  closedFor: {
    en: 'The broker {host} closed the connection: {cause}.',
    de: 'Der Broker {host} hat die Verbindung geschlossen: {cause}.',
  },
  unsuitable: {
    en: 'The broker {host} cannot carry a site: {cause}.',
    de: 'Der Broker {host} ist für eine Anlage nicht geeignet: {cause}.',
  },
  silent: {
    en: 'The broker {host} left a request unanswered.',
    de: 'Der Broker {host} hat eine Anfrage nicht beantwortet.',
  },
  away: { en: 'The broker is away or too slow.', de: 'Der Broker ist nicht erreichbar oder zu langsam.' },
  overLimit: {
    en: 'The broker {host} takes messages of up to {limit} bytes, and that for {topic} has {bytes}. Raise its limit.',
    de: 'Der Broker {host} nimmt Nachrichten bis {limit} Bytes an, und die für {topic} hat {bytes}. Erhöhen Sie seine Grenze.',
  },
  dropped: {
    en: "The broker {host} did not pass on a message to {topic}. Check its size limit, and this user's right to read and write there.",
    de: 'Der Broker {host} hat eine Nachricht an {topic} nicht weitergegeben. Prüfen Sie seine Größengrenze und das Recht dieses Benutzers, dort zu lesen und zu schreiben.',
  },
  hangsUp: {
    en: "A message to {topic} ends the connection, so it is held back for now. Check this user's rights and the broker's size limit.",
    de: 'Eine Nachricht an {topic} beendet die Verbindung und wird daher vorerst zurückgehalten. Prüfen Sie die Rechte dieses Benutzers und die Größengrenze des Brokers.',
  },
  lostPicture: {
    en: 'The picture of camera {camera} ({bytes} bytes) was not published.',
    de: 'Das Bild von Kamera {camera} ({bytes} Bytes) wurde nicht veröffentlicht.',
  },
  lostPictures: {
    en: '{count} alarm {count|picture was|pictures were} not published, since the broker was away.',
    de: '{count} {count|Alarmbild wurde|Alarmbilder wurden} nicht veröffentlicht, da der Broker nicht erreichbar war.',
  },
  lostChanges: {
    en: '{count} {count|change|changes} of a state or alarm did not reach the broker before the next one.',
    de: '{count} {count|Änderung|Änderungen} eines Zustands oder Alarms {count|hat|haben} den Broker nicht vor der nächsten erreicht.',
  },
  lostNotes: {
    en: '{count} {count|message|messages} on reply or error did not reach the broker.',
    de: '{count} {count|Nachricht|Nachrichten} auf reply oder error {count|hat|haben} den Broker nicht erreicht.',
  },
  announcedLimit: {
    en: 'It takes messages of up to {limit} bytes. A larger picture is not published.',
    de: 'Er nimmt Nachrichten bis {limit} Bytes an. Ein größeres Bild wird nicht veröffentlicht.',
  },
  lostEvents: {
    en: '{count} {count|event|events} did not reach the broker, which was away, too slow or refused.',
    de: '{count} {count|Ereignis hat|Ereignisse haben} den Broker nicht erreicht: Er war nicht erreichbar, zu langsam oder hat abgelehnt.',
  },
  sharedPrefix: {
    en: 'Another client publishes below {prefix} too, so neither takes commands, and no state can be trusted. Give each site a prefix of its own.',
    de: 'Ein anderer Client veröffentlicht ebenfalls unter {prefix}. Daher nimmt keiner Befehle an, und auf keinen Zustand ist Verlass. Geben Sie jeder Anlage ein eigenes Präfix.',
  },
  deaf: {
    en: 'The broker passes nothing below {prefix} on to this user, so no command arrives and no state can be checked. Let this user read there too.',
    de: 'Der Broker gibt unter {prefix} nichts an diesen Benutzer weiter. Daher kommt kein Befehl an, und kein Zustand lässt sich prüfen. Erlauben Sie diesem Benutzer, dort auch zu lesen.',
  },
  connected: { en: 'Connected to {host} with MQTT {version}.', de: 'Mit {host} über MQTT {version} verbunden.' },
  hidesRetain: {
    en: 'MQTT 3.1.1 hides that a live command was sent as retained. It is carried out once, and never again.',
    de: 'Bei MQTT 3.1.1 ist nicht zu erkennen, ob ein eben gesendeter Befehl retained ist. Er wird einmal ausgeführt und danach nie wieder.',
  },
  unverified: { en: "The broker's certificate is not verified.", de: 'Das Zertifikat des Brokers wird nicht geprüft.' },
  noEcho: {
    en: 'A message to {topic} did not come back. Let this user read and write below {prefix}.',
    de: 'Eine Nachricht an {topic} kam nicht zurück. Erlauben Sie diesem Benutzer, unter {prefix} zu lesen und zu schreiben.',
  },
  mayReadAndWrite: {
    en: 'It may read and write below {prefix}.',
    de: 'Lesen und Schreiben unter {prefix} ist erlaubt.',
  },
});
