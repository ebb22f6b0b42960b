import { defineTexts } from '../common/messages';

export const HISTORY_TEXTS = defineTexts('site.history', {
  skippedTime: {
    en: 'The clock skips {time}, since summer time begins.',
    de: 'Die Uhr überspringt {time}, weil die Sommerzeit beginnt.',
  },
  endBeforeStart: {
    en: 'The period must not end before its start.',
    de: 'Der Zeitraum darf nicht vor seinem Beginn enden.',
  },
});
