import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('control.state', {
  neverSent: {
    en: '{command} was not sent, and will not be: {reason}.',
    de: '{command} wurde nicht gesendet und wird es auch nicht mehr: {reason}.',
  },
  owed: {
    en: '{command} is owed, and will be sent as soon as it can be: {reason}.',
    de: '{command} ist offen und wird gesendet, sobald es geht: {reason}.',
  },
  owedWhileWanted: {
    en: '{command} is owed, and will be sent as soon as it can be, if it is still wanted then: {reason}.',
    de: '{command} ist offen und wird gesendet, sobald es geht, falls es dann noch gebraucht wird: {reason}.',
  },
  unanswered: {
    en: '{command} got no answer, so it is owed and will be sent again.',
    de: '{command} blieb ohne Antwort, ist daher offen und wird erneut gesendet.',
  },
  givenUp: {
    en: 'A command that was owed is given up. {problem}',
    de: 'Ein offener Befehl wird aufgegeben. {problem}',
  },
  cutShort: {
    en: 'The server took {command} only after its end had been sent, so it lasted less than the {ms} ms that were asked for. Try again.',
    de: 'Der Server hat {command} erst angenommen, als das Ende schon gesendet war; es dauerte daher kürzer als die verlangten {ms} ms. Versuchen Sie es erneut.',
  },
  standbySilent: {
    en: 'The standby is in charge, but confirms no command. Sirens, contacts, alarm cameras, recordings and their ends are sent again at its first sign of life.',
    de: 'Der Standby-Server ist aktiv, bestätigt aber keinen Befehl. Sirenen, Kontakte, Alarmkameras, Aufzeichnungen und deren Enden werden bei seinem ersten Lebenszeichen erneut gesendet.',
  },
  primarySilent: {
    en: 'The primary is in charge, but confirms no command. Sirens, contacts, alarm cameras, recordings and their ends are sent again at its first sign of life.',
    de: 'Der Primärserver ist aktiv, bestätigt aber keinen Befehl. Sirenen, Kontakte, Alarmkameras, Aufzeichnungen und deren Enden werden bei seinem ersten Lebenszeichen erneut gesendet.',
  },
  endNotTaken: {
    en: '{address} has not confirmed {command}, so what that ends may still be on there. It stays owed to that server, like any further end.',
    de: '{address} hat {command} nicht bestätigt; was der Befehl beendet, kann dort also noch laufen. Er bleibt für diesen Server offen, wie jedes weitere Ende.',
  },
  earlierPicture: { en: 'the earlier picture of monitor {monitor}', de: 'das frühere Bild von Monitor {monitor}' },
  endOfAlarm: { en: 'the end of the alarm {name}', de: 'das Ende des Alarms {name}' },
});

/** Why a command has not been sent. */
export const REASONS = defineTexts('control.reason', {
  queueFull: {
    en: 'the limit of 10,000 waiting commands is reached',
    de: 'Die Grenze von 10.000 wartenden Befehlen ist erreicht',
  },
  tooManyWaiting: { en: 'too many commands are waiting', de: 'Es warten zu viele Befehle' },
  tokenRefused: { en: 'the gateway does not take the token', de: 'Das Gateway nimmt das Token nicht an' },
  connecting: { en: 'the link is still connecting', de: 'Die Verbindung wird noch aufgebaut' },
  closed: { en: 'the link is closed', de: 'Die Verbindung ist geschlossen' },
  serverBusy: {
    en: 'the server has not yet answered earlier commands',
    de: 'Der Server hat frühere Befehle noch nicht beantwortet',
  },
  startedAgain: { en: 'it has been started again', de: 'Es wurde erneut gestartet' },
  overtaken: {
    en: 'a newer command for the same device has replaced it',
    de: 'Ein neuerer Befehl für dasselbe Gerät hat ihn ersetzt',
  },
  alarmEnded: { en: 'the alarm ended first', de: 'Der Alarm endete vorher' },
  operatorSwitched: { en: 'an operator has switched the monitor', de: 'Ein Bediener hat den Monitor umgeschaltet' },
  switchedOff: {
    en: 'it was switched off first',
    de: 'Er wurde vorher ausgeschaltet',
  },
  stopped: {
    en: 'it was stopped first',
    de: 'Die Bewegung wurde vorher beendet',
  },
  movedAgain: {
    en: 'a new move has followed it, which gets a stop of its own',
    de: 'Es folgte eine neue Bewegung, die ihren eigenen Stopp bekommt',
  },
});

/** Of a record that may be outdated. */
export const STALE = defineTexts('control.stale', {
  tooOld: {
    en: 'The saved state of {address} is stale: it is {age} old, and the limit is {limit}.',
    de: 'Der gespeicherte Zustand von {address} ist veraltet: Sein Alter beträgt {age}, die Grenze {limit}.',
  },
  fromTheFuture: {
    en: 'The saved state of {address} is stale: it is dated {age} ahead, so the clock was set back and its age is unknown.',
    de: 'Der gespeicherte Zustand von {address} ist veraltet: Sein Datum liegt {age} in der Zukunft. Die Uhr wurde also zurückgestellt, und sein Alter ist unbekannt.',
  },
  inDoubt: {
    en: 'The saved state of {address} is stale: it is {age} old, and {doubt}.',
    de: 'Der gespeicherte Zustand von {address} ist veraltet: Sein Alter beträgt {age}, und {doubt}.',
  },
  startsNothing: {
    en: 'It starts nothing; the ends that it owes are still sent.',
    de: 'Er startet nichts; offene Befehle, die etwas beenden, werden noch gesendet.',
  },
  alarms: {
    en: 'These alarms are stale, and give way to any new one: {names}. Check them, and stop those that are over.',
    de: 'Diese Alarme sind veraltet und weichen jedem neuen: {names}. Prüfen Sie sie, und beenden Sie die erledigten.',
  },
  areas: {
    en: 'These areas were not armed, and are now: {names}.',
    de: 'Diese Bereiche waren nicht scharf und sind es jetzt: {names}.',
  },
  bypasses: { en: 'These bypasses have ended: {names}.', de: 'Diese Überbrückungen sind beendet: {names}.' },
  waiting: {
    en: 'These had a cause but were not running, and may have it still: {names}.',
    de: 'Diese Alarme liefen nicht, hatten aber eine Ursache, die noch bestehen kann: {names}.',
  },
  seconds: { en: '{count} {count|second|seconds}', de: '{count} {count|Sekunde|Sekunden}' },
  minutes: { en: '{count} minutes', de: '{count} Minuten' },
  hours: { en: '{count} hours', de: '{count} Stunden' },
  days: { en: '{count} days', de: '{count} Tage' },
});
