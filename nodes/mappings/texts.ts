import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('node.mappings', {
  otherProduct: {
    en: "Mappings are GeViSoft's. Choose a server of that product.",
    de: 'Mappings gibt es nur in GeViSoft. Wählen Sie einen Server dieses Produkts.',
  },
  disabledInDoubt: {
    en: 'The list of disabled mappings may be outdated: {doubt}. Repeat what was disabled or enabled since it was saved.',
    de: 'Die Liste der deaktivierten Mappings ist vielleicht veraltet: {doubt}. Wiederholen Sie, was seit dem Speichern deaktiviert oder aktiviert wurde.',
  },
  expectedCommand: {
    en: 'expected { command: "enable" or "disable", id }',
    de: 'erwartet wird { command: "enable" oder "disable", id }',
  },
  expectedMapping: {
    en: "expected a mapping's number or caption",
    de: 'erwartet wird die Nummer oder Beschriftung eines Mappings',
  },

  loaded: { en: '{count} {count|mapping|mappings}', de: '{count} {count|Mapping|Mappings}' },
  cannotFire: { en: '{count} of {all} cannot fire', de: '{count} von {all} ohne Wirkung' },
  enabled: { en: 'enabled', de: 'aktiviert' },
  disabled: { en: 'disabled', de: 'deaktiviert' },
});
