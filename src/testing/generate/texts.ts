import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('toTests', {
  mapping: { en: 'Mapping {id}', de: 'Mapping {id}' },
  fires: { en: '{mapping} fires', de: '{mapping} löst aus' },
  firesInPart: { en: '{mapping} fires (checked only in part)', de: '{mapping} löst aus (nur teilweise geprüft)' },
  nearMisses: { en: '{mapping} ignores near misses', de: '{mapping} ignoriert ähnliche Actions' },
  otherValues: {
    en: 'with other values where it has no filter',
    de: 'mit anderen Werten, wo es keinen Filter hat',
  },
  differs: { en: '{param} is not {value}', de: '{param} ist nicht {value}' },

  unnamedInput: {
    en: 'It has no test, since its input has no name or cannot be read. "gevi catalog learn" names codes.',
    de: 'Es hat keinen Test, da sein Eingang keinen Namen hat oder nicht lesbar ist. "gevi catalog learn" benennt Codes.',
  },
  secretInput: {
    en: 'It has no test, since its filter holds a secret.',
    de: 'Es hat keinen Test, da sein Filter ein Geheimnis enthält.',
  },
  unwritableInput: {
    en: 'It has no test, since no action text fires it. "gevi catalog teach" adds the parameters of {action}.',
    de: 'Es hat keinen Test, da kein Action-Text es auslöst. "gevi catalog teach" ergänzt die Parameter von {action}.',
  },
  unchecked: { en: 'An output is not checked: {problem}', de: 'Ein Ausgang wird nicht geprüft: {problem}' },
  secretOutput: {
    en: 'The secret in {action} is left out of the plan, and so is not checked.',
    de: 'Das Geheimnis in {action} steht nicht im Prüfplan und wird daher nicht geprüft.',
  },
  cut: {
    en: 'The plan expects an error where its chain is cut: {reason}',
    de: 'Der Prüfplan erwartet einen Fehler, wo seine Kette abgebrochen wird: {reason}',
  },
  noSuchMappings: { en: 'These mappings do not exist: {ids}.', de: 'Diese Mappings gibt es nicht: {ids}.' },
  nothingToTest: { en: 'There is no mapping that can be tested.', de: 'Es gibt kein Mapping, das sich testen lässt.' },
  tooManyRows: {
    en: 'The plan would have more rows than the limit of 100,000. Choose mappings with --id.',
    de: 'Der Prüfplan hätte mehr Zeilen als die Grenze von 100.000. Wählen Sie Mappings mit --id aus.',
  },
});
