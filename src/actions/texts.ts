import { defineTexts } from '../common/messages';

export const TEXTS = defineTexts('actions', {
  product: { en: 'the product', de: 'das Produkt' },
  expectedText: {
    en: 'Expected action text, got {value}.',
    de: 'Erwartet wird Aktionstext, angegeben ist {value}.',
  },
  expectedAction: {
    en: 'Expected action text or { name, params }, got {value}.',
    de: 'Erwartet wird Aktionstext oder { name, params }, angegeben ist {value}.',
  },
  badName: {
    en: '{name} is no action name. Use one word, such as CrossSwitch.',
    de: '{name} ist kein Aktionsname. Verwenden Sie ein einzelnes Wort wie CrossSwitch.',
  },
  badPattern: {
    en: '{name} is no action name. List names with commas between them; * stands for any letters.',
    de: '{name} ist kein Aktionsname. Trennen Sie mehrere Namen durch Kommas; * steht für beliebige Buchstaben.',
  },
  badParams: {
    en: 'The params of {action} must be an object, got {value}.',
    de: 'Die params von {action} müssen ein Objekt sein, angegeben ist {value}.',
  },
  expectedParams: {
    en: 'expected an object of numbers, text, true or false',
    de: 'erwartet wird ein Objekt aus Zahlen, Text, true oder false',
  },
  badParamName: {
    en: '{param} is no parameter name. Use one word.',
    de: '{param} ist kein Parametername. Verwenden Sie ein einzelnes Wort.',
  },
  tooManyArguments: {
    en: 'More arguments than the limit of {limit}.',
    de: 'Mehr Argumente als die Grenze von {limit}.',
  },
  tooLong: {
    en: '{action} is longer than the limit of 64 KB for a line.',
    de: '{action} ist länger als die Grenze von 64 KB je Zeile.',
  },
  givenTwice: {
    en: '{param} is given twice. Remove one.',
    de: '{param} ist doppelt angegeben. Entfernen Sie eine Angabe.',
  },
  missingParam: {
    en: '{param} is missing. Add this parameter.',
    de: '{param} fehlt. Ergänzen Sie den Parameter.',
  },
  misspeltParam: {
    en: '{param} is missing. There is no {given}. Did you mean "{param}"?',
    de: '{param} fehlt. {given} gibt es nicht. Meinten Sie "{param}"?',
  },
  strayParam: { en: 'No parameter {param}.', de: 'Es gibt keinen Parameter {param}.' },
  paramsAre: { en: 'Its parameters are: {params}.', de: 'Die Parameter sind: {params}.' },
  noParams: { en: 'Its parameters are: none.', de: 'Die Aktion hat keine Parameter.' },
  wrongValue: { en: 'expected {expected}, got {value}.', de: 'erwartet wird {expected}, angegeben ist {value}.' },
  noSwitchMode: {
    en: '{product} has no equivalent of switch mode {mode}. Leave the mode out.',
    de: '{product} hat keine Entsprechung für den Schaltmodus {mode}. Lassen Sie den Modus weg.',
  },
  variableInText: {
    en: 'The environment variable {name} is not set, or is only a part of the text, where Node-RED does not fill it in. Make it the whole value of a parameter.',
    de: 'Die Umgebungsvariable {name} ist nicht gesetzt, oder sie ist nur ein Teil des Textes, wo Node-RED sie nicht einsetzt. Verwenden Sie sie als ganzen Wert eines Parameters.',
  },
  notInCatalog: { en: '{action} is not in the catalog.', de: '{action} steht nicht im Katalog.' },
  unknownParam: { en: '{action} has no parameter {param}.', de: '{action} hat keinen Parameter {param}.' },
  itHas: { en: 'It has {params}.', de: 'Es gibt {params}.' },
  nameForNumber: {
    en: '{param} is {value}, and a server knows only numbers.',
    de: '{param} ist {value}, ein Server kennt aber nur Nummern.',
  },
  cannotMatch: { en: 'This cannot match: {problem}', de: 'Das passt nie: {problem}' },
  neverOnOrOff: {
    en: '{param} of {action} is 1 or true, or 0 or false, never {value}.',
    de: '{param} von {action} ist 1 oder true, 0 oder false, aber nie {value}.',
  },
  neverNumber: {
    en: '{param} of {action} is a number, never {value}.',
    de: '{param} von {action} ist eine Zahl und nie {value}.',
  },
  filterWithoutParam: { en: 'name the parameter to test', de: 'Nennen Sie den Parameter, der geprüft wird' },
  expectedFilterValue: {
    en: 'expected a value or a list of values',
    de: 'erwartet wird ein Wert oder eine Liste von Werten',
  },
  expectedJson: { en: 'expected a JSON value', de: 'erwartet wird ein JSON-Wert' },
  needsTwoNumbers: {
    en: 'The filter on {param} needs two numbers, such as "10, 20", got {value}.',
    de: 'Der Filter auf {param} braucht zwei Zahlen, etwa "10, 20", angegeben ist {value}.',
  },
  takesOneValue: {
    en: 'The {op} filter on {param} takes one value.',
    de: 'Der Filter {op} auf {param} nimmt nur einen Wert.',
  },
  argumentForm: { en: 'the argument form', de: 'die Argumentform' },
  lostInTranslation: {
    en: '{action} is sent as {equivalent}, which has no place for {params}.',
    de: '{action} wird als {equivalent} gesendet, wo für {params} kein Platz ist.',
  },
  filterFromVariable: {
    en: 'a filter compares with a fixed value, not with one from {type}',
    de: 'Ein Filter vergleicht mit einem festen Wert, nicht mit einem aus {type}',
  },
});

export const SYNTAX_TEXTS = defineTexts('actions.syntax', {
  unreadable: {
    en: 'Cannot read the action at column {column}: {problem}. The text is: {text}',
    de: 'Die Aktion ist in Spalte {column} nicht lesbar: {problem}. Der Text lautet: {text}',
  },
  tooLong: {
    en: 'The action text is longer than the limit of 64 KB for a line.',
    de: 'Der Aktionstext ist länger als die Grenze von 64 KB je Zeile.',
  },
  expectedName: { en: 'expected the name of an action', de: 'erwartet wird der Name einer Aktion' },
  expectedEnd: { en: 'expected nothing after ")"', de: 'nach ")" darf nichts mehr stehen' },
  expectedOpener: { en: 'expected "("', de: 'erwartet wird "("' },
  expectedCloser: { en: 'expected "," or "{closer}"', de: 'erwartet wird "," oder "{closer}"' },
  tooDeep: {
    en: 'groups are nested deeper than the limit of {limit}',
    de: 'Gruppen sind tiefer verschachtelt als die Grenze von {limit}',
  },
  tooManyArguments: {
    en: 'more arguments than the limit of {limit}',
    de: 'mehr Argumente als die Grenze von {limit}',
  },
  unclosedQuote: { en: 'this quote is never closed', de: 'Dieses Anführungszeichen wird nie geschlossen' },
});

/** What a parameter takes, to follow "expected". */
export const EXPECTED = defineTexts('actions.expected', {
  number: { en: 'a number', de: 'eine Zahl' },
  wholeNumber: { en: 'a whole number', de: 'eine ganze Zahl' },
  fittingNumber: { en: 'a whole number that fits {bits} bits', de: 'eine ganze Zahl, die in {bits} Bit passt' },
  finiteNumber: { en: 'a finite number', de: 'eine endliche Zahl' },
  date: { en: 'a valid date', de: 'ein gültiges Datum' },
  numberOrName: { en: 'a number or a name', de: 'eine Nummer oder ein Name' },
  flag: { en: 'true or false', de: 'true oder false' },
  text: { en: 'text', de: 'Text' },
  shallowGroup: {
    en: 'groups nested at most {limit} deep',
    de: 'eine Verschachtelung von höchstens {limit} Gruppen',
  },
  memberName: {
    en: 'a member name of letters, digits and underscores',
    de: 'ein Feldname aus Buchstaben, Ziffern und Unterstrichen',
  },
  shortGroup: {
    en: 'a group within the limit of 64 KB for a line',
    de: 'eine Gruppe innerhalb der Grenze von 64 KB je Zeile',
  },
  anyValue: {
    en: 'a number, text, true or false, a date or a group',
    de: 'eine Zahl, Text, true oder false, ein Datum oder eine Gruppe',
  },
  dateInRange: { en: 'a date in the years 0 to 9999', de: 'ein Datum in den Jahren 0 bis 9999' },
});
