import { defineTexts } from '../../common/messages';

export const EFFECT_TEXTS = defineTexts('control.alarmEffects', {
  monitorHeld: {
    en: 'Monitor {monitor} was not switched: the alarm {name} holds it until it is acknowledged.',
    de: 'Monitor {monitor} wurde nicht umgeschaltet: Der Alarm {name} hält ihn, bis er quittiert ist.',
  },
  monitorFoughtOver: {
    en: 'Another client keeps switching monitor {monitor}, which the alarm {name} holds. It is now switched back only every few seconds.',
    de: 'Ein anderer Client schaltet Monitor {monitor}, den der Alarm {name} hält, immer wieder um. Er wird jetzt nur noch alle paar Sekunden zurückgeschaltet.',
  },
  outputSwitchedOff: {
    en: 'Contact {contact} has been switched off while the alarm {name} wants it on. It comes on again with the next alarm, or after an outage of the link.',
    de: 'Kontakt {contact} wurde ausgeschaltet, obwohl der Alarm {name} ihn braucht. Er wird mit dem nächsten Alarm oder nach einem Verbindungsausfall wieder eingeschaltet.',
  },
  recordingsInDoubt: {
    en: 'The link to {address} was down while it recorded for {names}. If the server has restarted, {count|that recording has|those recordings have} ended. No recording is started twice, so check on the recorder.',
    de: 'Die Verbindung zu {address} war unterbrochen, während für {names} aufgezeichnet wurde. Falls der Server neu gestartet ist, {count|ist diese Aufzeichnung|sind diese Aufzeichnungen} beendet. Keine Aufzeichnung wird zweimal gestartet; prüfen Sie es am Rekorder.',
  },
});
