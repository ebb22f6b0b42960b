import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('links.telnet', {
  expectedPattern: {
    en: 'expected a regular expression with a group for the return value, like ^(?<code>\\d);(?<echo>.*)',
    de: 'erwartet wird ein regulärer Ausdruck mit einer Gruppe für den Rückgabewert, etwa ^(?<code>\\d);(?<echo>.*)',
  },
  expectedTerminator: {
    en: 'expected crlf, cr, lf, or up to 8 signs such as \\x03 that action text does not use',
    de: 'erwartet wird crlf, cr, lf oder bis zu 8 Zeichen wie \\x03, die in Aktionstext nicht vorkommen',
  },
  unfitCharacter: {
    en: '{name} was not sent: {encoding} has no character "{character}".',
    de: '{name} wurde nicht gesendet: In {encoding} gibt es das Zeichen "{character}" nicht.',
  },
  removeIt: { en: 'Remove it.', de: 'Entfernen Sie es.' },
  removeItOrUseUtf8: {
    en: "Remove it, or set the server's encoding to UTF-8.",
    de: 'Entfernen Sie es, oder stellen Sie den Zeichensatz des Servers auf UTF-8.',
  },
  holdsTerminator: {
    en: '{name} was not sent: it holds the terminator "{terminator}". Remove that.',
    de: '{name} wurde nicht gesendet: Der Befehl enthält das Zeilenende "{terminator}". Entfernen Sie es.',
  },
  commandTooLong: {
    en: '{name} was not sent: it is longer than the limit of 64 KB for a line.',
    de: '{name} wurde nicht gesendet: Der Befehl überschreitet die Grenze von 64 KB für eine Zeile.',
  },
  endedUnanswered: {
    en: 'The link ended before {command} was answered: {reason}. It may have been carried out, and is not sent again.',
    de: 'Die Verbindung endete vor der Antwort auf {command}: {reason}. Der Befehl wurde möglicherweise ausgeführt und wird nicht erneut gesendet.',
  },
  overdue: {
    en: '{command}: {reason}. The link is renewed. If this repeats, run "gevi doctor" to check the reply settings. For a server that no longer replies, set the reply mode to none.',
    de: '{command}: {reason}. Die Verbindung wird neu aufgebaut. Wenn sich das wiederholt, prüfen Sie die Antwort-Einstellungen mit "gevi doctor". Stellen Sie für einen Server, der nicht mehr antwortet, den Antwortmodus auf none.',
  },
  wasClosed: { en: 'it was closed', de: 'Sie wurde geschlossen' },
  noReply: { en: 'no reply within {ms} ms', de: 'Keine Antwort innerhalb von {ms} ms' },
  nothingRead: { en: 'the server read nothing within {ms} ms', de: 'Der Server hat {ms} ms lang nichts gelesen' },
  noHeartbeat: {
    en: 'the heartbeat did not come back within {ms} ms',
    de: 'Der Heartbeat kam nicht innerhalb von {ms} ms zurück',
  },
  hung: {
    en: '{address} accepts connections but does not answer within {ms} ms; if its replies were switched off, set the reply mode to none',
    de: '{address} nimmt Verbindungen an, antwortet aber nicht innerhalb von {ms} ms; falls die Antworten dort abgeschaltet wurden, stellen Sie den Antwortmodus auf none',
  },
  checkAction: {
    en: "check the action's name, arguments and numbers.",
    de: 'Prüfen Sie Name, Argumente und Nummern der Aktion.',
  },
  undocumentedCode: {
    en: "it answered with the undocumented return value {code}; check the action's name, arguments and numbers.",
    de: 'Er hat mit dem undokumentierten Rückgabewert {code} geantwortet; prüfen Sie Name, Argumente und Nummern der Aktion.',
  },
});
