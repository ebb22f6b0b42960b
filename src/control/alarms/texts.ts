import { defineTexts } from '../../common/messages';

export const TEXTS = defineTexts('control.alarms', {
  actionsFailed: {
    en: 'The alarm {name} is {state}, but {count} {count|action|actions} failed.',
    de: 'Der Alarm {name} ist {state}, aber {count} {count|Aktion ist|Aktionen sind} gescheitert.',
  },
  loopCut: {
    en: 'The alarm {name} was not started: the flow has fed its own actions back {rounds} times. Narrow its triggers.',
    de: 'Der Alarm {name} wurde nicht gestartet: Der Flow hat seine eigenen Aktionen {rounds}-mal zurückgeführt. Grenzen Sie seine Auslöser ein.',
  },
  tooManyWaiting: {
    en: 'Nothing was changed: the limit of 20,000 waiting or bypassed alarms per server is reached.',
    de: 'Nichts wurde geändert: Die Grenze von 20.000 wartenden oder überbrückten Alarmen je Server ist erreicht.',
  },
  tooManyAreas: {
    en: 'The limit of 1,000 areas per server is reached. This one stays armed.',
    de: 'Die Grenze von 1.000 Bereichen je Server ist erreicht. Dieser bleibt scharf.',
  },
  tooManyAlarms: {
    en: 'The alarm was not started: the limit of 10,000 running alarms per server is reached.',
    de: 'Der Alarm wurde nicht gestartet: Die Grenze von 10.000 laufenden Alarmen je Server ist erreicht.',
  },
});

export const ALARM_STATES = defineTexts('control.alarmState', {
  idle: { en: 'idle', de: 'ruhig' },
  active: { en: 'active', de: 'aktiv' },
  acknowledged: { en: 'acknowledged', de: 'quittiert' },
  stale: { en: 'stale', de: 'veraltet' },
});
