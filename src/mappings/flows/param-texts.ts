import { defineTexts } from '../../common/messages';

/** The rows of parameters in a node. */
export const PARAM_TEXTS = defineTexts('mappings.param', {
  unnamed: { en: 'name the parameter', de: 'Nennen Sie den Parameter' },
  noNumber: {
    en: 'Parameter {param} must be a number, got {value}.',
    de: 'Der Parameter {param} muss eine Zahl sein, angegeben ist {value}.',
  },
  noFlag: {
    en: 'Parameter {param} must be true or false, got {value}.',
    de: 'Der Parameter {param} muss true oder false sein, angegeben ist {value}.',
  },
  noJson: {
    en: 'Parameter {param} must be JSON, got {value}.',
    de: 'Der Parameter {param} muss JSON sein, angegeben ist {value}.',
  },
  noRawValue: {
    en: 'Parameter {param} must be one value in action syntax, got {value}.',
    de: 'Der Parameter {param} muss ein einzelner Wert in Aktionssyntax sein, angegeben ist {value}.',
  },
});
