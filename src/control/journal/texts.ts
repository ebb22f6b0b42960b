import { defineTexts } from '../../common/messages';

export const JOURNAL_TEXTS = defineTexts('journal', {
  notWritten: {
    en: 'The journal is not being written. Its newest entries wait in memory.',
    de: 'Das Journal wird nicht geschrieben. Seine neuesten Einträge warten im Arbeitsspeicher.',
  },
  losing: {
    en: 'The journal in {path} is losing entries, since too many wait to be written.',
    de: 'Das Journal in {path} verliert Einträge, weil zu viele darauf warten, geschrieben zu werden.',
  },
  gone: {
    en: 'The journal {path} was deleted or emptied, and begins anew. Restore its earlier entries from a backup.',
    de: 'Das Journal {path} wurde gelöscht oder geleert und beginnt neu. Stellen Sie die früheren Einträge aus einer Sicherung wieder her.',
  },
  writtenAgain: {
    en: 'The journal is being written again. Entries lost: {count}.',
    de: 'Das Journal wird wieder geschrieben. Verlorene Einträge: {count}.',
  },
  noFolder: {
    en: 'No journal is kept, since this Node-RED has no folder to write to. Name one in GEVI_FOLDER.',
    de: 'Es wird kein Journal geführt, weil dieses Node-RED keinen Ordner zum Schreiben hat. Geben Sie einen in GEVI_FOLDER an.',
  },
  isOff: {
    en: "No journal is kept, since the server node's {name} is 0.",
    de: 'Es wird kein Journal geführt, weil {name} im Server-Node 0 ist.',
  },
  damaged: {
    en: '{count} {count|line|lines} of the journal cannot be read, so entries may be missing.',
    de: '{count} {count|Zeile|Zeilen} des Journals {count|lässt|lassen} sich nicht lesen, daher können Einträge fehlen.',
  },
  newer: {
    en: 'The journal has {count} {count|line|lines} of a later release, which this one cannot read.',
    de: 'Das Journal hat {count} {count|Zeile|Zeilen} einer neueren Version, die diese nicht lesen kann.',
  },
  expectedMonth: { en: 'expected a month such as 2026-03', de: 'erwartet wird ein Monat wie 2026-03' },
  monthAndPeriod: {
    en: 'Give either a month, or a start and an end.',
    de: 'Geben Sie entweder einen Monat an oder Beginn und Ende.',
  },
  endWithoutStart: { en: 'A period with an end needs a start.', de: 'Ein Zeitraum mit Ende braucht einen Beginn.' },
  emptyPeriod: {
    en: 'The period must begin in the past, and end after its start.',
    de: 'Der Zeitraum muss in der Vergangenheit beginnen und nach seinem Beginn enden.',
  },
  longPeriod: { en: 'A report covers at most {days} days.', de: 'Ein Bericht umfasst höchstens {days} Tage.' },
  tooMuch: {
    en: 'The period has more entries than one report can list. Choose a shorter one.',
    de: 'Der Zeitraum hat mehr Einträge, als ein Bericht aufführen kann. Wählen Sie einen kürzeren.',
  },
});

/** One line for each entry. */
export const ENTRY_TEXTS = defineTexts('journal.entry', {
  started: { en: '{name}: alarm', de: '{name}: Alarm' },
  retriggered: { en: '{name}: triggered again', de: '{name}: erneut ausgelöst' },
  reopened: { en: '{name}: cause came again', de: '{name}: Ursache erneut aufgetreten' },
  remarked: { en: '{name}: remark', de: '{name}: Anmerkung' },
  dropped: { en: '{name}: cause dropped without an alarm', de: '{name}: Ursache ohne Alarm verworfen' },
  acknowledged: { en: '{name}: acknowledged', de: '{name}: quittiert' },
  escalated: { en: '{name}: escalated', de: '{name}: eskaliert' },
  stopped: { en: '{name}: alarm ended', de: '{name}: Alarm beendet' },
  disarmed: { en: '{name}: disarmed', de: '{name}: unscharf' },
  arming: { en: '{name}: exit delay', de: '{name}: Ausgangsverzögerung' },
  armed: { en: '{name}: armed', de: '{name}: scharf' },
  entry: { en: '{name}: entry delay', de: '{name}: Eingangsverzögerung' },
  bypassed: { en: '{name}: bypassed', de: '{name}: überbrückt' },
  unbypassed: { en: '{name}: bypass ended', de: '{name}: Überbrückung beendet' },
  faulty: { en: '{name}: faulty', de: '{name}: gestört' },
  steady: { en: '{name}: steady again', de: '{name}: wieder ruhig' },
  online: { en: '{name}: online', de: '{name}: online' },
  offline: { en: '{name}: offline', de: '{name}: offline' },
  unknown: { en: '{name}: state unknown', de: '{name}: Zustand unbekannt' },
  camera: { en: 'Camera {camera}', de: 'Kamera {camera}' },
  by: { en: 'by {by}', de: 'durch {by}' },
});

export const LINK_TEXTS = defineTexts('journal.link', {
  connected: { en: 'Link up', de: 'Verbindung hergestellt' },
  disconnected: { en: 'Link down', de: 'Verbindung unterbrochen' },
  closed: { en: 'Link closed', de: 'Verbindung geschlossen' },
  gap: { en: 'Actions may have been missed', de: 'Aktionen können fehlen' },
  takeover: { en: 'The other server took over', de: 'Der andere Server hat übernommen' },
  standby_lost: { en: 'Standby server not reachable', de: 'Standby-Server nicht erreichbar' },
  standby_back: { en: 'Standby server reachable again', de: 'Standby-Server wieder erreichbar' },
});

export const RECORDER_TEXTS = defineTexts('journal.recorder', {
  lost: { en: 'Recorder {name} not reachable', de: 'Rekorder {name} nicht erreichbar' },
  back: { en: 'Recorder {name}: outage ended', de: 'Rekorder {name}: Ausfall beendet' },
});

export const SYSTEM_TEXTS = defineTexts('journal.system', {
  started: { en: 'Journal started', de: 'Journal gestartet' },
  crashed: {
    en: 'Journal started after a crash or a restore',
    de: 'Journal nach Absturz oder Wiederherstellung gestartet',
  },
  flows_stopped: { en: 'Flows stopped', de: 'Flows angehalten' },
  flows_started: { en: 'Flows started again', de: 'Flows wieder gestartet' },
  stopped: { en: 'Journal stopped', de: 'Journal angehalten' },
  resumed: {
    en: 'Node-RED stood still, or its clock jumped',
    de: 'Node-RED stand still, oder seine Uhr ist gesprungen',
  },
  lost: { en: 'Entries could not be written', de: 'Einträge ließen sich nicht schreiben' },
});
