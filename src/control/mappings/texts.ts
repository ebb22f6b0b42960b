import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('control.mappings', {
  ambiguousMapping: {
    en: 'More than one mapping is called {caption}. Give its number.',
    de: 'Mehrere Mappings heißen {caption}. Geben Sie die Nummer an.',
  },
  unknownMapping: { en: 'There is no mapping {reference}.', de: 'Es gibt kein Mapping {reference}.' },
  cut: { en: 'The mapping was cut: {reason}.', de: 'Das Mapping wurde abgebrochen: {reason}.' },
  disabledServer: {
    en: 'The server {alias} is disabled in the setup.',
    de: 'Der Server {alias} ist im Setup deaktiviert.',
  },
  noServerNode: {
    en: 'There is no working server node named {alias}. Add one.',
    de: 'Es gibt keinen funktionierenden Server-Node mit dem Namen {alias}. Legen Sie einen an.',
  },
  didNotFollow: { en: '{action} did not follow within {ms} ms.', de: '{action} folgte nicht innerhalb von {ms} ms.' },
});
