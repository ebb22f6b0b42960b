import { defineTexts } from '../../src/common/messages';

export const TEXTS = defineTexts('sequence', {
  expectedSteps: { en: 'expected a list of steps', de: 'erwartet wird eine Liste von Schritten' },
  noStep: { en: 'add at least one', de: 'Fügen Sie mindestens einen hinzu' },
  idleStep: {
    en: 'Step {step} would do nothing. Give it a preset, or the node a monitor.',
    de: 'Schritt {step} würde nichts bewirken. Geben Sie ihm ein Preset oder dem Node einen Monitor.',
  },
  tooManySteps: {
    en: 'The sequence has more steps than the limit of 1,000.',
    de: 'Die Sequenz hat mehr Schritte als die Grenze von 1.000.',
  },
  step: { en: 'Step {step}', de: 'Schritt {step}' },
});

export const STATUS = defineTexts('sequence.status', {
  running: { en: 'running', de: 'läuft' },
  paused: { en: 'paused', de: 'angehalten' },
  taken: { en: 'paused by operator', de: 'Halt durch Bediener' },
  alarm: { en: 'yields to an alarm', de: 'Alarm hat Vorrang' },
  offline: { en: 'cameras offline', de: 'Kameras offline' },
});
