import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('server', {
  stoppedAgain: { en: 'The flows were stopped again first.', de: 'Die Flows wurden vorher wieder angehalten.' },
  settingSubject: { en: "the server's {name}", de: 'die Einstellung {name} des Servers' },
});
