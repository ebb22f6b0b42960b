import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('site', {
  serverSettings: { en: 'the server settings', de: 'die Einstellungen des Servers' },
  expectedTimeZone: {
    en: 'expected a time zone such as Europe/Berlin',
    de: 'erwartet wird eine Zeitzone wie Europe/Berlin',
  },
  expectedTwoStates: {
    en: 'expected the values for off and on, such as 0,1',
    de: 'erwartet werden die Werte für aus und ein, etwa 0,1',
  },
  expectedHostAndPort: {
    en: 'expected a host, or host:port, without scheme or login',
    de: 'erwartet wird Host oder Host:Port, ohne Protokoll und Anmeldedaten',
  },
  noSetupOverTelnet: {
    en: "The telnet transport cannot reach a server's setup. Export a .set file from GeViSet and name it as the setup file of the server node, or use the bridge or sdk-bridge transport.",
    de: 'Über Telnet ist das Setup eines Servers nicht erreichbar. Exportieren Sie eine .set-Datei aus GeViSet und tragen Sie sie im Server-Node als Setup-Datei ein, oder verbinden Sie über Gateway oder SDK-Bridge.',
  },
  inventoryUnreadable: {
    en: 'The inventory file could not be read. {problem}',
    de: 'Die Inventardatei ließ sich nicht lesen. {problem}',
  },
  readAgain: { en: '{path} has changed, and was read again.', de: '{path} wurde geändert und neu gelesen.' },
  earlierContentStays: {
    en: 'What the file held before stays in use, but only until the next restart.',
    de: 'Der frühere Inhalt der Datei gilt weiter, aber nur bis zum nächsten Neustart.',
  },
  moreWarnings: {
    en: 'There {count|is|are} {count} more {count|warning|warnings}. "gevi inventory" lists them all.',
    de: 'Es gibt {count} weitere {count|Warnung|Warnungen}. "gevi inventory" nennt alle.',
  },
  actionsMissed: { en: 'Actions may have been missed: {reason}.', de: 'Es können Aktionen fehlen: {reason}.' },
  unknownContactState: {
    en: 'Contact {contact} reports the state {state}, which is neither on nor off, so it counts as unknown. Set the contact states in the server node.',
    de: 'Kontakt {contact} meldet den Zustand {state}, der weder ein noch aus ist, und gilt daher als unbekannt. Stellen Sie die Kontaktzustände im Server-Node ein.',
  },
  loopCut: {
    en: '{command} was not sent: the flow has fed its own actions back {rounds} times. Tick "Ignore own actions" on the action-in node, or narrow its filter.',
    de: '{command} wurde nicht gesendet: Der Flow hat seine eigenen Aktionen {rounds}-mal zurückgeführt. Lassen Sie den Action-in-Node eigene Aktionen ignorieren, oder grenzen Sie seinen Filter ein.',
  },
  outdated: {
    en: '{command} was not sent, and will not be: the server is behind, and a newer command for the same device has replaced it.',
    de: '{command} wurde nicht gesendet und wird es auch nicht mehr: Der Server ist im Rückstand, und ein neuerer Befehl für dasselbe Gerät hat ihn ersetzt.',
  },
  theTransport: { en: 'The transport', de: 'Die Verbindungsart' },
  copyOfStaleMonitor: {
    en: '{product} has no copy action, and what monitor {monitor} shows may have changed while the link was down. Switch a camera to it first.',
    de: '{product} hat keine Aktion zum Kopieren, und was Monitor {monitor} zeigt, kann sich ohne Verbindung geändert haben. Schalten Sie zuerst eine Kamera auf.',
  },
  copyOfUnknownMonitor: {
    en: '{product} has no copy action, and what monitor {monitor} shows is not known yet. Switch a camera to it first.',
    de: '{product} hat keine Aktion zum Kopieren, und was Monitor {monitor} zeigt, ist noch unbekannt. Schalten Sie zuerst eine Kamera auf.',
  },
  emptyList: {
    en: 'The list is empty. Put at least one item in it.',
    de: 'Die Liste ist leer. Sie braucht mindestens einen Eintrag.',
  },
  listTooLong: {
    en: 'The list is longer than the limit of 10,000 commands. Split it.',
    de: 'Die Liste ist länger als die Grenze von 10.000 Befehlen. Teilen Sie sie auf.',
  },
  item: { en: 'Item {number}', de: 'Eintrag {number}' },
  partlySent: {
    en: '{sent} of {total} went through; failed: {failed}.',
    de: '{sent} von {total} wurden ausgeführt; gescheitert: {failed}.',
  },
});
