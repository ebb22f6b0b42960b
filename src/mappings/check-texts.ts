import { defineTexts } from '../common/messages';

export const CHECK_TEXTS = defineTexts('mappings.check', {
  repeatedMapping: {
    en: 'Mapping {id} is there {count} times, so its outputs are sent as often.',
    de: 'Mapping {id} ist {count}-mal vorhanden, daher werden seine Ausgänge ebenso oft gesendet.',
  },
  loop: { en: 'A loop that never ends: {chain}.', de: 'Eine Endlosschleife: {chain}.' },
  noOutput: { en: 'There is no output, so nothing happens.', de: 'Es gibt keinen Ausgang, daher passiert nichts.' },
  anAction: { en: 'An action', de: 'Eine Aktion' },
  repeatedOutput: {
    en: '{action} goes to {target} twice with the same values.',
    de: '{action} geht zweimal mit denselben Werten an {target}.',
  },
  unreadableInput: { en: 'The input is unreadable: {problem}.', de: 'Der Eingang ist nicht lesbar: {problem}.' },
  unreadableOutput: {
    en: 'Output {number} is unreadable: {problem}.',
    de: 'Ausgang {number} ist nicht lesbar: {problem}.',
  },
  unknownCode: {
    en: "GeViSoft's code {code} is unknown. To name it, {howToName}.",
    de: 'Der GeViSoft-Code {code} ist unbekannt. {howToName}.',
  },

  repeatedServer: {
    en: 'The {product} server {alias} is in the file more than once.',
    de: 'Der {product}-Server {alias} steht mehrfach in der Datei.',
  },
  disabledServer: {
    en: 'The {product} server {alias} is disabled, so outputs to it do nothing.',
    de: 'Der {product}-Server {alias} ist deaktiviert, daher bewirken Ausgänge an ihn nichts.',
  },
  unverifiedServer: {
    en: 'The {product} server {alias} cannot be verified: no folder of GeViScope servers was found.',
    de: 'Der {product}-Server {alias} lässt sich nicht prüfen: Es wurde kein Ordner mit GeViScope-Servern gefunden.',
  },
  unknownServer: { en: 'There is no {product} server {alias}.', de: 'Es gibt keinen {product}-Server {alias}.' },

  missingValue: { en: '{action} has no value for {param}.', de: '{action} hat keinen Wert für {param}.' },
  unpaired: {
    en: "{product}'s {action} has {params} in the file, which the catalog does not have.",
    de: '{action} von {product} hat in der Datei {params}, was im Katalog fehlt.',
  },
  doubledParam: {
    en: '{action} has {param} beside {stored}. The server is likely to heed only {stored}.',
    de: '{action} hat {param} neben {stored}. Der Server beachtet vermutlich nur {stored}.',
  },
  misspelt: { en: 'Is {param} misspelt?', de: 'Ist {param} falsch geschrieben?' },
  noDeviceNumber: {
    en: "{param} of {action} is {value}, which is no device's number.",
    de: '{param} von {action} ist {value}, und das ist keine Gerätenummer.',
  },

  noCode: { en: "{product}'s {action} has no code.", de: '{action} von {product} hat keinen Code.' },
  wrongCode: {
    en: "{product}'s {action} has the code {code}, but its code is {expected}.",
    de: '{action} von {product} hat den Code {code}, richtig ist aber {expected}.',
  },
  codeOfAnother: {
    en: "{product}'s {action} has the code {code}, but that is the code of {owner}.",
    de: '{action} von {product} hat den Code {code}, der gehört aber zu {owner}.',
  },
  unverifiedCode: {
    en: "The code {code} of {product}'s {action} cannot be verified: the catalog has none for it.",
    de: 'Der Code {code} für {action} von {product} lässt sich nicht prüfen: Im Katalog steht keiner dafür.',
  },
  sharedCode: {
    en: "{product}'s code {code} is used for {actions} and {last}.",
    de: 'Der {product}-Code {code} wird für {actions} und {last} verwendet.',
  },
});
