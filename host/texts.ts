import { defineTexts } from '../src/common/messages';

export const TEXTS = defineTexts('host', {
  tlsUnusable: {
    en: 'The TLS configuration is not deployed, or its files cannot be read. Check it, deploy, and start the flows if they are stopped.',
    de: 'Die TLS-Konfiguration ist nicht übernommen, oder ihre Dateien sind nicht lesbar. Prüfen Sie sie, übernehmen Sie die Flows, und starten Sie sie, falls sie gestoppt sind.',
  },
  secretNoText: { en: 'expected text', de: 'erwartet wird Text' },
  twoServers: {
    en: 'Two server nodes are called {name}: {first} at {firstAddress} and {second} at {secondAddress}. Rename one.',
    de: 'Zwei Server-Nodes heißen {name}: {first} mit der Adresse {firstAddress} und {second} mit der Adresse {secondAddress}. Benennen Sie einen um.',
  },
  unknownRecorder: {
    en: 'The inventory names the recorder {name}, but no server node has that name. Its cameras get no recordings or pictures.',
    de: 'Das Inventar nennt den Rekorder {name}, aber kein Server-Node heißt so. Für seine Kameras gibt es weder Aufzeichnungen noch Bilder.',
  },
  noRecorders: {
    en: 'The column "recorder" of the inventory is not used, since no server node is called {names}.',
    de: 'Die Spalte "Rekorder" des Inventars wird nicht verwendet, weil kein Server-Node {names} heißt.',
  },
  stoppedAgain: { en: 'The flows were stopped again first.', de: 'Die Flows wurden vorher wieder angehalten.' },
  stoppedTooLong: {
    en: 'The flows have been stopped for {seconds} s, so actions from {address} are no longer kept for the stopped nodes.',
    de: 'Die Flows sind seit {seconds} s angehalten, daher werden Aktionen von {address} nicht mehr für die angehaltenen Nodes aufbewahrt.',
  },
  sharedAddress: {
    en: "The server node {name} ({id}) also runs alarms on {address}. Alarms on different server nodes know nothing of each other's monitors. Give them one server node.",
    de: 'Der Server-Node {name} ({id}) führt ebenfalls Alarme auf {address} aus. Alarme verschiedener Server-Nodes wissen nichts von den Monitoren der anderen. Geben Sie ihnen denselben Server-Node.',
  },
  uploadsFull: {
    en: 'The uploads would pass their limit: {disk} MB on disk, and {hosted} MB on a hosted Node-RED.',
    de: 'Die hochgeladenen Dateien würden ihre Grenze überschreiten: {disk} MB auf dem Datenträger, {hosted} MB bei einem gehosteten Node-RED.',
  },
  readOnly: {
    en: 'This Node-RED is set to be read-only, so it keeps no upload.',
    de: 'Dieses Node-RED ist schreibgeschützt und behält daher keine hochgeladene Datei.',
  },
});

/** To follow "Check". */
export const SECRET_SUBJECTS = defineTexts('host.subject', {
  token: { en: 'the token', de: 'das Token' },
  videoUser: { en: 'the video user', de: 'den Video-Benutzer' },
  videoPassword: { en: 'the video password', de: 'das Video-Passwort' },
  mqttUser: { en: 'the MQTT user', de: 'den MQTT-Benutzer' },
  mqttPassword: { en: 'the MQTT password', de: 'das MQTT-Passwort' },
});
