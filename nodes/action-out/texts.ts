import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('actionOut', {
  takesAction: {
    en: 'action text such as CloseContact(3), or { name, params }',
    de: 'Aktionstext wie CloseContact(3), oder { name, params }',
  },
  takesValues: {
    en: 'the values for {action}, as { {keys} }, unless they are set in it',
    de: 'die Werte für {action}, als { {keys} }, sofern sie nicht in ihm eingestellt sind',
  },
  unreadableRow: {
    en: 'Parameter {name} comes from {type} {source}, but: {problem}.',
    de: 'Der Parameter {name} kommt aus {type} {source}, aber: {problem}.',
  },
  notSet: { en: 'it is not set', de: 'Das ist nicht gesetzt' },
  overruled: {
    en: 'The parameter {name} of the payload is not used, since it is set in the node.',
    de: 'Der Parameter {name} aus der Payload wird nicht verwendet, da er im Node eingestellt ist.',
  },
  twice: {
    en: 'The parameter {name} is given twice, with different values. The last is used.',
    de: 'Der Parameter {name} ist zweimal angegeben, mit verschiedenen Werten. Es gilt der letzte.',
  },
});

export const STATUS = defineTexts('actionOut.status', {
  seen: { en: 'seen', de: 'gesehen' },
  missing: { en: 'missing', de: 'fehlt' },
  notOnServer: { en: 'not on the server', de: 'nicht am Server' },
});
