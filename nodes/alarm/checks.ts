import { within } from '../../src/common/errors';
import { setting, type Message } from '../../src/common/messages';
import { ALARM_COMMANDS } from '../../src/control/alarms/state';
import type { Site } from '../../src/site/site';
import { listChecks, refuseMask } from '../common/node-checks';
import type { Check } from '../../host/node-checks';
import { selectorChecks } from '../common/selector-checks';
import { doubtAction } from '../common/slips';
import { actionOf, outputsOf, selectorOf, type AlarmList, type Settings } from './settings';
import { TEXTS } from './texts';
import { noContactListed } from './unlisted';

const ACTION_LISTS = ['startActions', 'acknowledgeActions', 'escalateActions', 'stopActions'] as const;

function placeIn(list: AlarmList, index: number): Message {
  return TEXTS[list.endsWith('On') ? 'triggerInDialog' : 'actionInDialog']({ number: index + 1, list: setting(list) });
}

export function alarmChecks(settings: Settings, site: Site): Check[] {
  const { traffic } = site;
  const eachOf = (list: AlarmList, check: (item: unknown) => unknown): Check[] =>
    settings[list].map((item, index) => () => within(placeIn(list, index), () => check(item)));
  const checkTrigger = (item: unknown): void => {
    for (const check of selectorChecks(selectorOf(item, traffic.dialect), site)) check();
  };
  const checkAction = (item: unknown): void => {
    refuseMask(item);
    const variables: unknown[] = [];
    const action = actionOf(item, (row) => variables.push(row));
    if (variables.length === 0) doubtAction(traffic.prepare(action), site);
  };
  const checkContacts = (): void => {
    const error = noContactListed(settings, site);
    if (error) throw error;
  };
  return [
    ...listChecks(site, 'camera', settings.cameras),
    ...listChecks(site, 'monitor', settings.monitors),
    ...listChecks(site, 'contact', settings.contacts),
    checkContacts,
    ...listChecks(site, 'contact', outputsOf(settings)),
    ...ALARM_COMMANDS.flatMap((command) => eachOf(`${command}On`, checkTrigger)),
    ...ACTION_LISTS.flatMap((list) => eachOf(list, checkAction)),
  ];
}
