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
  notAuthorized: { en: 'not authorized', de: 'nicht berechtigt' },
  lostEvents: {
    en: '{count} {count|event|events} did not reach the broker, which was away, too slow or refused.',
    de: '{count} {count|Ereignis hat|Ereignisse haben} den Broker nicht erreicht: Er war nicht erreichbar, zu langsam oder hat abgelehnt.',
  },
  sharedPrefix: {
    en: 'Another client publishes below {prefix} too, so neither takes commands, and no state can be trusted. Give each site a prefix of its own.',
    de: 'Ein anderer Client veröffentlicht ebenfalls unter {prefix}. Daher nimmt keiner Befehle an, und auf keinen Zustand ist Verlass. Geben Sie jeder Anlage ein eigenes Präfix.',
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
