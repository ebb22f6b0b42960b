import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('editor', {
  storedToken: {
    en: 'The stored token goes only to the address that it was stored for. Enter it again.',
    de: 'Das gespeicherte Token geht nur an die Adresse, für die es gespeichert wurde. Geben Sie es neu ein.',
  },
  storedPassword: {
    en: 'The stored password goes only to the address that it was stored for. Enter it again.',
    de: 'Das gespeicherte Passwort geht nur an die Adresse, für die es gespeichert wurde. Geben Sie es neu ein.',
  },
  storedVideoPassword: {
    en: 'The stored video password goes only to the address that it was stored for. Enter it again.',
    de: 'Das gespeicherte Video-Passwort geht nur an die Adresse, für die es gespeichert wurde. Geben Sie es neu ein.',
  },
  fileTooLarge: {
    en: 'The file is larger than the limit of {megabytes} MB.',
    de: 'Die Datei ist größer als die Grenze von {megabytes} MB.',
  },
  requestTooLarge: {
    en: 'The file and the flows pass the limit of 64 MB each.',
    de: 'Die Datei und die Flows überschreiten die Grenze von je 64 MB.',
  },
  notSimulated: {
    en: 'Only a simulated server raises events on request.',
    de: 'Nur ein simulierter Server löst Ereignisse auf Wunsch aus.',
  },
  noLink: { en: 'No link: {problem}.', de: 'Keine Verbindung: {problem}.' },
  editorGone: { en: 'The editor has stopped waiting.', de: 'Der Editor wartet nicht mehr.' },
  journalNotWritten: {
    en: "The journal cannot be written. Node-RED's log says why.",
    de: 'Das Journal lässt sich nicht schreiben. Den Grund nennt das Protokoll von Node-RED.',
  },
  notRunning: {
    en: 'The server is not running. Deploy it first.',
    de: 'Der Server läuft nicht. Übernehmen Sie zuerst die Flows.',
  },
  twoServers: {
    en: 'Two server nodes are called {name}: {first} at {firstHost} and {second} at {secondHost}. Rename one, and import again.',
    de: 'Zwei Server-Nodes heißen {name}: {first} mit der Adresse {firstHost} und {second} mit der Adresse {secondHost}. Benennen Sie einen um, und importieren Sie erneut.',
  },
  planIsRunning: {
    en: 'Another plan is running on this Node-RED. Try again when it has ended.',
    de: 'Auf diesem Node-RED läuft ein anderer Plan. Versuchen Sie es erneut, wenn er beendet ist.',
  },
  runIsGone: {
    en: 'Node-RED no longer has this run. Run the plan again.',
    de: 'Node-RED hat diesen Lauf nicht mehr. Führen Sie den Plan erneut aus.',
  },
  runHasNoResult: { en: 'This run has no such result.', de: 'Dieser Lauf hat kein solches Ergebnis.' },
  now: { en: 'now', de: 'jetzt' },
});

/** To follow "Check". */
export const EDITOR_SUBJECTS = defineTexts('editor.subject', {
  filters: { en: 'the filters', de: 'die Filter' },
  action: { en: 'the action', de: 'die Aktion' },
  testCamera: { en: 'the test camera', de: 'die Testkamera' },
});
