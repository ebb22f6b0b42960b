import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('links.remote', {
  expectedEventsUrl: {
    en: 'expected ws://host:port/ws/events, without login or query',
    de: 'erwartet wird ws://host:port/ws/events, ohne Anmeldedaten und Query',
  },
  expectedCameras: { en: 'expected global numbers', de: 'erwartet werden globale Nummern' },
  plainEventsUrl: {
    en: 'With TLS the events URL must start with wss://.',
    de: 'Mit TLS muss die Ereignis-URL mit wss:// beginnen.',
  },
  malformedToken: {
    en: 'The token has spaces or other signs that no token has. Paste it again.',
    de: 'Das Token enthält Leerzeichen oder andere Zeichen, die in keinem Token vorkommen. Fügen Sie es erneut ein.',
  },
  closed: { en: 'The link was closed.', de: 'Die Verbindung wurde geschlossen.' },
  inDoubt: {
    en: 'The command may have been carried out, and is not sent again.',
    de: 'Der Befehl wurde möglicherweise ausgeführt und wird nicht erneut gesendet.',
  },
});

/** Why a call or the event stream failed. They can become a `Link.problem`, and so have no full stop. */
export const CALL_REASONS = defineTexts('links.call', {
  noGrpc: {
    en: '{address} does not answer gRPC; check the address and that the bridge runs',
    de: '{address} antwortet nicht auf gRPC; prüfen Sie die Adresse, und ob die Bridge läuft',
  },
  httpPort: {
    en: "{address} answers, but not in gRPC, as the gateway's HTTP port does; enter the gRPC port, which is usually {port}",
    de: '{address} antwortet, aber nicht mit gRPC, so wie der HTTP-Port des Gateways; tragen Sie den gRPC-Port ein, meist {port}',
  },
  timedOut: {
    en: '{address} did not answer in time. The request may have been carried out',
    de: '{address} hat nicht rechtzeitig geantwortet. Die Anfrage wurde möglicherweise ausgeführt',
  },
  unknownCall: {
    en: '{address} does not know the call ({details}). Check the transport, and the .proto files',
    de: '{address} kennt den Aufruf nicht ({details}). Prüfen Sie die Art der Verbindung und die .proto-Dateien',
  },
  refused: { en: '{address} refused the request: {details}', de: '{address} hat die Anfrage abgelehnt: {details}' },
  noConnection: { en: 'No connection to {address}: {cause}', de: 'Keine Verbindung zu {address}: {cause}' },
  untrusted: {
    en: 'No connection to {address}: {cause} (to trust a certificate, give its CA in the TLS configuration, or with --ca)',
    de: 'Keine Verbindung zu {address}: {cause} (um einem Zertifikat zu vertrauen, tragen Sie seine CA in der TLS-Konfiguration ein)',
  },
  ended: {
    en: 'The connection to {address} ended: {details}',
    de: 'Die Verbindung zu {address} wurde beendet: {details}',
  },
  silent: { en: '{host} has gone silent', de: '{host} sendet nichts mehr' },
  streamClosed: { en: '{host} closed the event stream', de: '{host} hat den Ereignisstrom geschlossen' },
  streamClosedFor: {
    en: '{host} closed the event stream: {reason}',
    de: '{host} hat den Ereignisstrom geschlossen: {reason}',
  },
});

/** The common refusals of our gateway. It sends their key and parameters, so that its client can word them itself. */
export const REFUSALS = defineTexts('refusal', {
  noToken: {
    en: 'The gateway needs a token. Enter one in the server node, or send it as "Authorization: Bearer"',
    de: 'Das Gateway verlangt ein Token. Tragen Sie eines im Server-Node ein',
  },
  unknownToken: {
    en: 'The gateway does not know the token. It may have been revoked',
    de: 'Das Gateway kennt das Token nicht. Vielleicht wurde es widerrufen',
  },
  expiredToken: {
    en: 'The token {name} has expired. Make a new one',
    de: 'Das Token {name} ist abgelaufen. Erstellen Sie ein neues',
  },
  changedToken: { en: 'The token was changed', de: 'Das Token wurde geändert' },
  lacksRole: {
    en: '{name} has the role {role}, and this needs {needed}',
    de: '{name} hat die Rolle {role}, nötig ist aber {needed}',
  },
  noSetup: {
    en: 'The gateway has no setup file. Start it with --setup, or use the sdk-bridge transport for a live server',
    de: 'Das Gateway hat keine Setup-Datei. Starten Sie es mit --setup, oder verbinden Sie für einen laufenden Server über die SDK-Bridge',
  },
});
