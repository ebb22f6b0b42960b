import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('links', {
  serverSettings: { en: 'the server settings', de: 'die Einstellungen des Servers' },
  expectedHost: {
    en: 'expected a host name or IP address alone, without scheme, login or port',
    de: 'erwartet wird nur ein Hostname oder eine IP-Adresse, ohne Protokoll, Anmeldedaten und Port',
  },
  expectedPort: { en: 'expected a number from 1 to 65535', de: 'erwartet wird eine Zahl von 1 bis 65535' },
  refused: { en: 'The server refused {command}: {reason}', de: 'Der Server hat {command} abgelehnt: {reason}' },
  notSent: {
    en: '{command} was not sent, and will not be: {reason}.',
    de: '{command} wurde nicht gesendet und wird auch nicht mehr gesendet: {reason}.',
  },
  tooManyWaiting: {
    en: '{name} was not sent: the limit of 10,000 commands waiting on one link is reached. Slow the flow down.',
    de: '{name} wurde nicht gesendet: Die Grenze von 10.000 wartenden Befehlen je Verbindung ist erreicht. Bremsen Sie den Flow.',
  },
  linkIsClosed: {
    en: '{name} was not sent: the link is closed.',
    de: '{name} wurde nicht gesendet: Die Verbindung ist geschlossen.',
  },
});

/** Why a link is down. Like every `Link.problem`, these have no full stop. */
export const REASONS = defineTexts('links.reason', {
  unknownHost: {
    en: "the host name {host} is unknown; check its spelling and this machine's DNS",
    de: 'Der Hostname {host} ist unbekannt; prüfen Sie die Schreibweise und das DNS dieses Rechners',
  },
  refused: {
    en: '{address} refused the connection; check the port, and that GETAS, TACI or the bridge is running',
    de: '{address} hat die Verbindung abgelehnt; prüfen Sie den Port, und ob GETAS, TACI oder die Bridge läuft',
  },
  noRoute: {
    en: 'there is no route to {host}; check the address and the network',
    de: 'Es gibt keine Route zu {host}; prüfen Sie die Adresse und das Netzwerk',
  },
  timedOut: {
    en: '{address} does not answer; check the address, the network and any firewall',
    de: '{address} antwortet nicht; prüfen Sie die Adresse, das Netzwerk und die Firewall',
  },
  reset: { en: '{address} reset the connection', de: '{address} hat die Verbindung zurückgesetzt' },
  failed: {
    en: 'the connection to {address} failed ({cause})',
    de: 'Die Verbindung zu {address} ist fehlgeschlagen ({cause})',
  },
  otherService: {
    en: '{address} answers in {protocol}, so it is not GETAS or TACI; check the port and the transport',
    de: '{address} antwortet mit {protocol} und ist daher nicht GETAS oder TACI; prüfen Sie den Port und die Art der Verbindung',
  },
  closedByPeer: { en: '{address} closed the connection', de: '{address} hat die Verbindung geschlossen' },
  noAnswer: { en: '{address} does not answer', de: '{address} antwortet nicht' },
  nothingListens: { en: 'nothing listens at {address}', de: 'Unter {address} nimmt nichts Verbindungen an' },
  closed: { en: 'the link was closed', de: 'Die Verbindung wurde geschlossen' },
  connecting: { en: 'the link is still connecting', de: 'Die Verbindung wird noch aufgebaut' },
  congested: {
    en: 'the server does not keep up with its commands',
    de: 'Der Server kommt mit seinen Befehlen nicht nach',
  },
  down: { en: 'the link is down', de: 'Die Verbindung ist unterbrochen' },
});

/** What a link has skipped. */
export const SKIPPED = defineTexts('links.skipped', {
  badHeartbeat: {
    en: 'a heartbeat that cannot be written: {problem}',
    de: 'ein Heartbeat, der sich nicht schreiben lässt: {problem}',
  },
  longLine: { en: 'a line longer than the limit of 64 KB', de: 'eine Zeile über der Grenze von 64 KB' },
  strayReply: {
    en: 'a reply that no command was waiting for: {text}',
    de: 'eine Antwort, auf die kein Befehl gewartet hat: {text}',
  },
  unknownLine: {
    en: 'a line that is neither reply nor action: {text}',
    de: 'eine Zeile, die weder Antwort noch Aktion ist: {text}',
  },
  noEvent: { en: 'a message that is no event: {text}', de: 'eine Nachricht, die kein Ereignis ist: {text}' },
  noAction: { en: 'an event that is no action: {text}', de: 'ein Ereignis, das keine Aktion ist: {text}' },
});
