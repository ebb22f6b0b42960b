import { defineTexts } from '../common/messages';

export const CATALOG_TEXTS = defineTexts('actions.catalog', {
  entries: { en: 'the catalog entries', de: 'die Katalogeinträge' },
  expectedParamName: {
    en: 'expected a name of letters, digits and underscores',
    de: 'erwartet wird ein Name aus Buchstaben, Ziffern und Unterstrichen',
  },
  expectedActionName: {
    en: 'expected an action name such as OpenGate',
    de: 'erwartet wird ein Aktionsname wie OpenGate',
  },
  sharedParamName: { en: 'two parameters have the same name', de: 'Zwei Parameter haben denselben Namen' },
  codeWithoutProduct: {
    en: 'is needed beside a code, since codes differ between products',
    de: 'ist neben einem Code nötig, da sich die Codes je Produkt unterscheiden',
  },
  sharedCode: {
    en: 'The {product} code {code} is given to both {first} and {second}. Keep the right one.',
    de: 'Der Code {code} von {product} ist sowohl an {first} als auch an {second} vergeben. Behalten Sie den richtigen Eintrag.',
  },
  overwritten: {
    en: '{action} is listed more than once, with different values for {fields}. The last one counts.',
    de: '{action} steht mehrfach im Katalog, mit verschiedenen Werten für {fields}. Es gilt der letzte.',
  },
  unknownEventParam: {
    en: 'The event of {action} names {param}, which is none of its parameters, so that is not used.',
    de: 'Das Ereignis von {action} nennt {param}. Das ist keiner der Parameter und wird daher nicht verwendet.',
  },
});
