import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('event', {
  platesWithoutType: {
    en: 'The plates cannot match: tick number plates among the types.',
    de: 'Die Kennzeichen passen nie: Wählen Sie bei den Arten auch Kennzeichen aus.',
  },
  noPlateListed: {
    en: 'Only listed plates are to pass, but none is listed.',
    de: 'Nur Kennzeichen der Liste sollen ausgegeben werden, aber die Liste ist leer.',
  },
  expectedPlate: { en: 'expected a plate', de: 'erwartet wird ein Kennzeichen' },
  platesSubject: { en: 'the plates', de: 'die Kennzeichen' },
});

export const EVENT_STATUS = defineTexts('event.status', {
  noPlatesFile: { en: 'no plates file', de: 'Liste unlesbar' },
  unclearPermits: { en: 'unclear permits', de: 'Liste unklar' },
  motion_detected: { en: 'motion detected', de: 'Bewegung' },
  object_tracked: { en: 'object tracked', de: 'Objekt verfolgt' },
  license_plate: { en: 'license plate', de: 'Kennzeichen' },
  perimeter_breach: { en: 'perimeter breach', de: 'Perimeteralarm' },
  camera_tamper: { en: 'camera tamper', de: 'Kamerasabotage' },
  camera_online: { en: 'camera online', de: 'Kamera online' },
  camera_offline: { en: 'camera offline', de: 'Kamera offline' },
  recording_started: { en: 'recording started', de: 'Aufnahme begonnen' },
  recording_stopped: { en: 'recording stopped', de: 'Aufnahme beendet' },
  storage_warning: { en: 'storage warning', de: 'Speicherwarnung' },
  alarm_triggered: { en: 'alarm triggered', de: 'Alarm ausgelöst' },
  alarm_cleared: { en: 'alarm cleared', de: 'Alarm beendet' },
  contact_changed: { en: 'contact changed', de: 'Kontaktwechsel' },
});

/** Where a camera's name leaves too little room. */
export const SHORT_EVENT_STATUS = defineTexts('event.status.short', {
  motion_detected: { en: 'motion', de: 'Bewegung' },
  license_plate: { en: 'plate', de: 'Kennz.' },
  camera_tamper: { en: 'tamper', de: 'Sabotage' },
  camera_online: { en: 'online', de: 'online' },
  camera_offline: { en: 'offline', de: 'offline' },
  contact_changed: { en: 'contact', de: 'Kontakt' },
});
