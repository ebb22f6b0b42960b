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
  differs: {
    en: "The file's parameters ({stored}) are not ours ({params}), which are unconfirmed.",
    de: 'Die Parameter der Datei ({stored}) sind nicht unsere ({params}), die unbestätigt sind.',
  },

  taught: { en: 'The catalog has {action}({params}).', de: 'Im Katalog steht {action}({params}).' },
  notInLine: {
    en: 'It was not shown with {params}, which may now be left out.',
    de: 'Die Angabe enthält {params} nicht, daher ist das jetzt optional.',
  },
  stillUnpaired: {
    en: 'Not paired yet: {names}.',
    de: 'Noch nicht zugeordnet: {names}.',
  },
  needsCode: {
    en: 'Its code is not known, so it has not been compared with the setup.',
    de: 'Der Code ist nicht bekannt, daher wurde die Aktion nicht mit dem Setup verglichen.',
  },
  whichIs: {
    en: 'It is unclear which of {names} is {param}. Pair them.',
    de: 'Es ist unklar, was von {names} für {param} steht. Ordnen Sie die Parameter zu.',
  },
  partlyNamed: {
    en: 'The line names only some of its values. Give one that names all of them, or none.',
    de: 'Die Zeile benennt nur einen Teil ihrer Werte. Geben Sie eine an, die alle benennt oder keinen.',
  },
  namedTwice: { en: '{name} is given twice.', de: '{name} ist doppelt angegeben.' },
  notShown: {
    en: 'Neither the setup nor the line has a parameter {name}.',
    de: 'Weder das Setup noch die Zeile hat einen Parameter {name}.',
  },
  notOurs: {
    en: 'The catalog has no parameter {param} for {action}.',
    de: 'Der Katalog hat für {action} keinen Parameter {param}.',
  },
  pairedTwice: {
    en: '{first} and {second} cannot both be {param}.',
    de: '{first} und {second} können nicht beide {param} sein.',
  },
  hasOtherCode: {
    en: 'The code {code} cannot have this name: that action has the code {listed}.',
    de: 'Der Code {code} kann nicht so heißen: Diese Aktion hat den Code {listed}.',
  },
  hasOtherName: {
    en: 'The code {code} has a name by now: {owner}.',
    de: 'Der Code {code} hat inzwischen einen Namen: {owner}.',
  },
  unplacedParams: {
    en: "Mappings match on {params}, whose position is not known. Pair the parameters, or give them in the order of the action's text.",
    de: 'Mappings prüfen {params}, und die Position ist nicht bekannt. Ordnen Sie die Parameter zu, oder geben Sie sie in der Reihenfolge des Aktionstexts an.',
  },
  takenFor: { en: '{stored} is taken for {param}.', de: '{stored} wird als {param} gelesen.' },
});
