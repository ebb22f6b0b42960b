import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('state', {
  neitherOnNorOff: {
    en: 'Contact {number} reports a state that is neither on nor off, so it is unknown now.',
    de: 'Kontakt {number} meldet einen Zustand, der weder ein noch aus ist, und gilt daher als unbekannt.',
  },
});

export const STATE_STATUS = defineTexts('state.status', {
  unknown: { en: 'unknown: {device}', de: 'unbekannt: {device}' },
});
