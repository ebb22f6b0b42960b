import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('testing', {
  unusable: { en: 'The plan cannot be used.', de: 'Der Plan lässt sich nicht verwenden.' },
  moreProblems: {
    en: 'There {count|is|are} {count} more {count|mistake|mistakes}.',
    de: 'Es gibt {count} {count|weiteren|weitere} Fehler.',
  },
});
