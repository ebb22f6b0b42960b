import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('control', {
  tooManyPulses: {
    en: 'More pulses are running than the limit of 10,000.',
    de: 'Es laufen mehr Impulse als die Grenze von 10.000.',
  },
  tooManyMoves: {
    en: 'More cameras are moving than the limit of 10,000.',
    de: 'Es bewegen sich mehr Kameras als die Grenze von 10.000.',
  },
  pulseTakenOver: {
    en: 'Someone else has switched contact {contact} on during its pulse, so the pulse does not end it. It stays on until it is switched off.',
    de: 'Jemand anderes hat Kontakt {contact} während seines Impulses eingeschaltet; der Impuls beendet ihn daher nicht. Er bleibt ein, bis er ausgeschaltet wird.',
  },
  pulseDuringAlarm: {
    en: 'An alarm has contact {contact} on, so the pulse does not end it. It goes off with the alarm.',
    de: 'Ein Alarm hat Kontakt {contact} eingeschaltet; der Impuls beendet ihn daher nicht. Er geht mit dem Alarm aus.',
  },
  fixedCamera: {
    en: 'Camera {camera} {name} is listed as fixed. Choose another, or correct the inventory.',
    de: 'Kamera {camera} {name} ist als feste Kamera eingetragen. Wählen Sie eine andere, oder korrigieren Sie das Inventar.',
  },
  stepHeldByAlarm: {
    en: 'The sequence cannot step: an alarm has its monitor or its cameras.',
    de: 'Die Sequenz kann nicht weiterschalten: Ein Alarm hat ihren Monitor oder ihre Kameras.',
  },
  stepOffline: {
    en: 'The sequence cannot step: all its cameras are offline.',
    de: 'Die Sequenz kann nicht weiterschalten: Alle ihre Kameras sind offline.',
  },
});
