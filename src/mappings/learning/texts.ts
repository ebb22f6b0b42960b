import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('mappings.learning', {
  otherCodeInCatalog: {
    en: "{product}'s {action} has the code {code} in mapping {ids}, but {listed} in the catalog.",
    de: '{action} von {product} hat in Mapping {ids} den Code {code}, im Katalog aber {listed}.',
  },
  otherNameInCatalog: {
    en: "{product}'s {action} has the code {code} in mapping {ids}, which the catalog gives to {listed}.",
    de: '{action} von {product} hat in Mapping {ids} den Code {code}, der im Katalog zu {listed} gehört.',
  },
  pairedOtherwise: {
    en: "{product}'s {action} has the code {code} in mapping {ids}, but other mappings pair that name or code otherwise.",
    de: '{action} von {product} hat in Mapping {ids} den Code {code}, andere Mappings ordnen den Namen oder den Code aber anders zu.',
  },

  hasCode: { en: '{action} has the code {code}', de: '{action} hat den Code {code}' },
  otherParams: {
    en: '{action} has the parameters ({params}), and the file has ({stored})',
    de: '{action} hat die Parameter ({params}), in der Datei stehen ({stored})',
  },
  captionsDiffer: {
    en: 'its captions name different actions: {actions}',
    de: 'Die Beschriftungen nennen verschiedene Aktionen: {actions}',
  },
  captionsDoNotFit: {
    en: 'its captions name an action that does not fit: {objections}',
    de: 'Die Beschriftungen nennen eine Aktion, die nicht passt: {objections}',
  },
  sharedName: {
    en: 'the captions of the codes {codes} all name {action}',
    de: 'Die Beschriftungen der Codes {codes} nennen alle {action}',
  },
  evidence: {
    en: '{count} of {all} {all|caption|captions} say so, such as {caption}.',
    de: '{count} von {all} {all|Beschriftung|Beschriftungen} {count|spricht|sprechen} dafür, etwa {caption}.',
  },
  takenFor: { en: '{stored} is taken for {param}.', de: '{stored} wird als {param} gelesen.' },
});
