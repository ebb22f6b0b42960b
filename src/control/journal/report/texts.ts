import { defineTexts } from '../../../common/messages';

export const TEXTS = defineTexts('journal.report', {
  title: { en: 'Alarm report', de: 'Alarmbericht' },
  span: { en: '{start} to {end}', de: '{start} bis {end}' },
  zone: { en: 'times in {zone}', de: 'Zeiten in {zone}' },
  made: { en: 'made {time}', de: 'erstellt {time}' },
  brief: {
    en: '{count} {count|alarm|alarms}, {acknowledged} acknowledged.',
    de: '{count} {count|Alarm|Alarme}, {acknowledged} quittiert.',
  },
  partlyObserved: {
    en: 'For {time} of this period, Node-RED did not run, had no link to the server, or kept no journal. Alarms of that time may be missing.',
    de: 'Für {time} dieses Zeitraums lief Node-RED nicht, hatte keine Verbindung zum Server oder führte kein Journal. Alarme aus dieser Zeit können fehlen.',
  },
  recordersFailed: {
    en: 'These recorders were not always reachable, so alarms may lack their recordings: {names}.',
    de: 'Diese Rekorder waren nicht immer erreichbar, daher können zu Alarmen ihre Aufzeichnungen fehlen: {names}.',
  },
  notObserved: {
    en: 'The journal shows no time in this period with a link to the server. So it is not known what happened.',
    de: 'Das Journal zeigt in diesem Zeitraum keine Zeit mit Verbindung zum Server. Was geschah, ist daher nicht bekannt.',
  },
  aboutDays: {
    en: 'Hatching shows how much of a day was not observed.',
    de: 'Die Schraffur zeigt, wie viel eines Tages nicht beobachtet wurde.',
  },
  aboutCameras: {
    en: 'A camera is unknown while nobody observes it, and after each break until its server reports it again. Unknown time never counts as online.',
    de: 'Eine Kamera ist unbekannt, solange niemand sie beobachtet, und nach jeder Unterbrechung, bis ihr Server sie wieder meldet. Unbekannte Zeit zählt nie als verfügbar.',
  },
  notCertified: {
    en: 'This is not the log of a certified intrusion or fire panel.',
    de: 'Dies ist nicht das Protokoll einer zertifizierten Einbruch- oder Brandmeldezentrale.',
  },
  none: { en: 'None in the journal.', de: 'Keine im Journal.' },
  running: { en: 'still running', de: 'läuft noch' },
  endUnknown: { en: 'not recorded', de: 'nicht erfasst' },
  byDeploy: { en: 'change of the flows', de: 'Änderung der Flows' },
  byRestart: { en: 'restart', de: 'Neustart' },
  expired: { en: 'expired', de: 'abgelaufen' },
  never: { en: 'not acknowledged', de: 'nicht quittiert' },
  escalated: { en: '{priority}, escalated', de: '{priority}, eskaliert' },
});

export const PRIORITY_TEXTS = defineTexts('journal.report.priority', {
  low: { en: 'low', de: 'niedrig' },
  medium: { en: 'medium', de: 'mittel' },
  high: { en: 'high', de: 'hoch' },
  critical: { en: 'critical', de: 'kritisch' },
});

export const HEADINGS = defineTexts('journal.report.heading', {
  summary: { en: 'Summary', de: 'Übersicht' },
  perDay: { en: 'Alarms per day', de: 'Alarme je Tag' },
  noisiest: { en: 'Noisiest doors', de: 'Häufigste Melder' },
  bypasses: { en: 'Bypasses', de: 'Überbrückungen' },
  cameras: { en: 'Camera availability', de: 'Verfügbarkeit der Kameras' },
  outages: { en: 'Outages', de: 'Ausfälle' },
  alarms: { en: 'Alarms', de: 'Alarme' },
  figure: { en: 'Figure', de: 'Kennzahl' },
  value: { en: 'Value', de: 'Wert' },
  acknowledged: { en: 'Acknowledged', de: 'Quittiert' },
  unacknowledged: { en: 'Not acknowledged', de: 'Nicht quittiert' },
  median: { en: 'Median response', de: 'Reaktionszeit, Median' },
  longest: { en: 'Longest response', de: 'Längste Reaktionszeit' },
  journalRan: { en: 'Journal running', de: 'Journal geführt' },
  observed: { en: 'Observed', de: 'Beobachtet' },
  note: { en: 'Note', de: 'Hinweis' },
  day: { en: 'Day', de: 'Tag' },
  door: { en: 'Door or detector', de: 'Tür oder Melder' },
  retriggers: { en: 'Triggered again', de: 'Erneut ausgelöst' },
  faults: { en: 'Reported faulty', de: 'Als gestört gemeldet' },
  start: { en: 'Start', de: 'Beginn' },
  end: { en: 'End', de: 'Ende' },
  duration: { en: 'Duration', de: 'Dauer' },
  by: { en: 'By', de: 'Durch' },
  endedBy: { en: 'Ended by', de: 'Beendet durch' },
  reason: { en: 'Reason', de: 'Grund' },
  number: { en: 'No.', de: 'Nr.' },
  camera: { en: 'Camera', de: 'Kamera' },
  online: { en: 'Online', de: 'Verfügbar' },
  offline: { en: 'Offline', de: 'Ausgefallen' },
  unknown: { en: 'Unknown', de: 'Unbekannt' },
  what: { en: 'What', de: 'Was' },
  alarm: { en: 'Alarm', de: 'Meldung' },
  area: { en: 'Area', de: 'Bereich' },
  priority: { en: 'Priority', de: 'Priorität' },
  response: { en: 'Response', de: 'Reaktionszeit' },
  acknowledgedBy: { en: 'Acknowledged by', de: 'Quittiert durch' },
});

export const OUTAGE_TEXTS = defineTexts('journal.report.outage', {
  noEntries: { en: 'Not observed: the journal has no entries', de: 'Nicht beobachtet: Das Journal hat keine Einträge' },
  stopped: {
    en: 'Not observed: Node-RED or its journal was stopped',
    de: 'Nicht beobachtet: Node-RED oder sein Journal war angehalten',
  },
  crashed: {
    en: 'Not observed: Node-RED crashed, or a backup was restored',
    de: 'Nicht beobachtet: Node-RED ist abgestürzt, oder eine Sicherung wurde eingespielt',
  },
  lost: {
    en: 'Not observed: the journal could not be written',
    de: 'Nicht beobachtet: Das Journal ließ sich nicht schreiben',
  },
  damaged: {
    en: 'Not observed: the journal cannot be read here',
    de: 'Nicht beobachtet: Das Journal lässt sich hier nicht lesen',
  },
  flowsStopped: {
    en: 'Not observed: the flows were stopped, so alarms came late or not at all',
    de: 'Nicht beobachtet: Die Flows waren angehalten, daher kamen Alarme verspätet oder gar nicht',
  },
  disconnected: { en: 'Link to the server down', de: 'Verbindung zum Server unterbrochen' },
  closed: { en: 'Link to the server not open', de: 'Verbindung zum Server nicht geöffnet' },
  recorder: {
    en: 'Recorder {name} not reachable: alarms may lack its recordings',
    de: 'Rekorder {name} nicht erreichbar: Zu Alarmen können seine Aufzeichnungen fehlen',
  },
  dropped: {
    en: '{name} had a cause that a restart or a change of the flows dropped without an alarm',
    de: '{name} hatte eine Ursache, die ein Neustart oder eine Änderung der Flows ohne Alarm verworfen hat',
  },
  standby: { en: 'Standby server not reachable', de: 'Standby-Server nicht erreichbar' },
  gap: { en: 'Actions of the server may have been missed', de: 'Aktionen des Servers können fehlen' },
  offline: { en: 'Camera {name} offline', de: 'Kamera {name} offline' },
  offlineUnseen: { en: 'Camera {name} offline, then unknown', de: 'Kamera {name} offline, danach unbekannt' },
});
