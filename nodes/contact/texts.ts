import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('contact', {
  endRefused: {
    en: 'The pulse could not be ended: {command} was refused. The contact may still be on.',
    de: 'Der Impuls ließ sich nicht beenden: {command} wurde abgelehnt. Der Kontakt kann noch ein sein.',
  },
});

export const STATUS = defineTexts('contact.status', { pulse: { en: 'pulse', de: 'Impuls' } });
