import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('state', {
  noCameraAction: {
    en: 'GeViSoft has no known action for a camera that fails. Ask its recorder, or name one in the catalog file.',
    de: 'Für GeViSoft ist keine Aktion bekannt, die einen Kameraausfall meldet. Fragen Sie den Rekorder der Kamera, oder tragen Sie eine in die Katalogdatei ein.',
  },
  neitherOnNorOff: {
    en: 'Contact {number} reports a state that is neither on nor off, so it is unknown now.',
    de: 'Kontakt {number} meldet einen Zustand, der weder ein noch aus ist, und gilt daher als unbekannt.',
  },
});

export const STATE_STATUS = defineTexts('state.status', {
  running: { en: '{count} running', de: '{count} {count|läuft|laufen}' },
  areas: { en: '{count} {count|area|areas}', de: '{count} {count|Bereich|Bereiche}' },
  unknown: { en: 'unknown: {device}', de: 'unbekannt: {device}' },
});
