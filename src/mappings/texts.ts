import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('mappings', {
  captioned: { en: '{id} {caption}', de: '{id} {caption}' },
  neverFires: {
    en: '{count|Mapping|Mappings} {mappings} cannot fire here.',
    de: '{count|Mapping|Mappings} {mappings} {count|kann|können} hier nicht auslösen.',
  },
  unpairedInput: {
    en: "The input's parameter names are not paired with the catalog's, so it never matches. Pair them in the Mappings sidebar or with gevi catalog teach.",
    de: 'Die Parameternamen des Eingangs sind denen des Katalogs nicht zugeordnet, daher passt er nie. Ordnen Sie sie in der Seitenleiste unter Mappings oder mit gevi catalog teach zu.',
  },
  mapping: { en: 'Mapping {id}', de: 'Mapping {id}' },
  cloneOf: { en: 'A clone of mapping {id}', de: 'Ein Klon von Mapping {id}' },
  noBulkEdit: {
    en: 'Expected an edit whose op is clone or retarget.',
    de: 'Erwartet wird eine Änderung, deren op clone oder retarget ist.',
  },
  unreadableAction: {
    en: 'its action is unreadable, so it can only be kept as it is, or replaced.',
    de: 'Die Aktion ist nicht lesbar und lässt sich daher nur beibehalten oder ersetzen.',
  },
  noAction: {
    en: 'a mapping needs exactly one action, not one from the msg, or all.',
    de: 'Ein Mapping braucht genau eine Aktion, nicht eine aus der msg oder alle.',
  },
  notOneAction: {
    en: 'a mapping needs exactly one action, not {action}.',
    de: 'Ein Mapping braucht genau eine Aktion, nicht {action}.',
  },
  paramNotSet: {
    en: '{param} is not set. Give it a value.',
    de: '{param} ist nicht gesetzt. Geben Sie einen Wert an.',
  },
  paramIsName: {
    en: '{param} is a name, which a server does not know. Give the number.',
    de: '{param} ist ein Name, den ein Server nicht kennt. Geben Sie die Nummer an.',
  },
  unknownServer: { en: 'the setup has no server {alias}.', de: 'Das Setup hat keinen Server {alias}.' },
  unreadableOutput: {
    en: 'The output cannot be sent: {problem}. Correct it in GeViSet.',
    de: 'Der Ausgang lässt sich nicht senden: {problem}. Korrigieren Sie ihn in GeViSet.',
  },
  unnamedOutput: {
    en: "The output's code has no name: {howToName}.",
    de: 'Der Code des Ausgangs hat keinen Namen: {howToName}.',
  },

  firesItself: { en: 'it would fire itself again: {chain}', de: 'Es würde sich selbst erneut auslösen: {chain}' },
  chainTooLong: {
    en: 'the chain that leads to it is longer than the limit of {limit}',
    de: 'Die Kette davor ist länger als die Grenze von {limit}',
  },
  tooManyFirings: {
    en: 'one action has set off more than the limit of 10,000 mappings',
    de: 'Eine Aktion hat mehr Mappings ausgelöst als die Grenze von 10.000',
  },

  code: { en: 'code {code}', de: 'Code {code}' },
  actionOn: { en: '{action} on {target}', de: '{action} an {target}' },
});

export const REVIEW_TEXTS = defineTexts('mappings.review', {
  wouldBeError: { en: 'that would be an error in the file.', de: 'Das wäre ein Fehler in der Datei.' },
  staleCaption: {
    en: 'The output {caption} no longer does what its name says. Rename it.',
    de: 'Der Ausgang {caption} tut nicht mehr, was sein Name sagt. Benennen Sie ihn um.',
  },
  copiedCaption: {
    en: 'The copy is still called {caption}, with the number of its original. Rename it.',
    de: 'Die Kopie heißt noch {caption}, mit der Nummer ihres Originals. Benennen Sie sie um.',
  },
  named: { en: '{output}, named {caption}', de: '{output}, mit dem Namen {caption}' },
  added: { en: 'added mapping {caption}', de: 'neu: Mapping {caption}' },
  changed: { en: 'changed mapping {id} {caption}', de: 'geändert: Mapping {id} {caption}' },
  removed: { en: 'removed mapping {id} {caption}', de: 'entfernt: Mapping {id} {caption}' },
});
