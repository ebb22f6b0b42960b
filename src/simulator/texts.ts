import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('simulator', {
  noActionText: { en: 'that is not action text.', de: 'Das ist kein Aktionstext.' },
  unknownAction: { en: '{product} has no such action.', de: '{product} hat diese Aktion nicht.' },
  fixedCamera: { en: 'that camera is fixed.', de: 'Das ist eine feste Kamera.' },
  portInUse: {
    en: 'Cannot listen on port {port}: it is in use. Choose another port.',
    de: 'Port {port} lässt sich nicht öffnen: Er ist belegt. Wählen Sie einen anderen Port.',
  },
  cannotListen: {
    en: 'Cannot listen on port {port}: {cause}. Choose another port.',
    de: 'Port {port} lässt sich nicht öffnen: {cause}. Wählen Sie einen anderen Port.',
  },
});

export const UNKNOWN_DEVICE = defineTexts('simulator.unknown', {
  camera: { en: 'the simulator has no camera {device}.', de: 'Der Simulator hat keine Kamera {device}.' },
  monitor: { en: 'the simulator has no monitor {device}.', de: 'Der Simulator hat keinen Monitor {device}.' },
  contact: { en: 'the simulator has no contact {device}.', de: 'Der Simulator hat keinen Kontakt {device}.' },
});

export const MISSING_DEVICE = defineTexts('simulator.missing', {
  camera: { en: 'the camera is missing.', de: 'Die Kamera fehlt.' },
  monitor: { en: 'the monitor is missing.', de: 'Der Monitor fehlt.' },
  contact: { en: 'the contact is missing.', de: 'Der Kontakt fehlt.' },
});
