import { contactReadingOf } from '../../src/actions/contacts';
import { GeviError } from '../../src/common/errors';
import { describe } from '../../src/common/wording';
import { ALARM_COMMANDS, type AlarmCommand } from '../../src/control/alarms/state';
import type { AlarmKeys } from '../../src/control/commands/alarm-keys';
import type { Heard, Listener } from '../../src/site/traffic';
import { LatestOnly } from '../common/latest-only';
import type { NodeHost } from '../common/node-host';
import type { Server } from '../../host/server-node';
import type { AlarmParts } from './parts';
import { placeIn, type Settings } from './settings';
import { STATUS, TEXTS } from './texts';

interface AlarmNode {
  settings: Settings;
  parts: AlarmParts;
  keys: AlarmKeys;
  server: Server;
  recorder: Server | undefined;
}

/** Only a contact gives a key. With `isVague` it has changed, but nobody knows which way. */
type OnTrigger = (
  command: AlarmCommand,
  key: string | undefined,
  heard: Heard,
  source: Server,
  isVague?: boolean,
) => void;

function contactListener(
  host: NodeHost,
  { settings, keys, server }: AlarmNode,
  command: 'start' | 'stop',
  onTrigger: OnTrigger,
): Listener {
  const { site, resumePoint } = server;
  const past = new LatestOnly();
  const hasOwnLimit = host.maxAge() > 0;
  host.onClose(() => past.close());
  return (heard) => {
    const reading = contactReadingOf(heard.action, site.traffic.dialect, site.settings.contactStates);
    if (!reading) return;
    const [key, isListed] = [String(reading.contact), keys.contacts?.has(reading.contact)];
    const invert = keys.isInverted(reading.contact);
    if (invert === undefined) {
      if (!isListed || command !== 'start') return;
      onTrigger(command, key, heard, server, true);
      host.report(new GeviError('BAD_SETTINGS', TEXTS.unknownPolarity({ contact: key })));
      return;
    }
    const wanted = (command === 'start') !== invert;
    // A contact whose name the inventory has lost must still clear its alarm.
    const mayRun = command === 'stop' && !settings.perTopic;
    const trigger = (): void => onTrigger(command, key, heard, server);
    past.drop(reading.contact);
    if (reading.isOn === wanted && (isListed || mayRun)) {
      // A door that opened long ago starts its alarm only if it is still open.
      if (command === 'start' && !hasOwnLimit && resumePoint.isLongPast(heard.tick)) past.put(reading.contact, trigger);
      else trigger();
    } else if (reading.isOn === undefined && isListed && command === 'start') {
      const problem = TEXTS.unreadableContact({ contact: key, state: describe(reading.state) });
      host.report(new GeviError('BAD_ACTION', problem));
    }
  };
}

/** Listens for the actions and contacts that control a node's alarms. Another recorder is heard only for its events. */
export function listenForTriggers(host: NodeHost, node: AlarmNode, onTrigger: OnTrigger): void {
  const { settings, parts, keys, server, recorder = server } = node;
  for (const command of ALARM_COMMANDS) {
    // However old a stop is, it still ends the alarm.
    const maxAge = command === 'start' ? host.maxAge() : 0;
    settings[`${command}On`].forEach((trigger, index) => {
      const place = placeIn(`${command}On`, index);
      parts.attempt(STATUS.badTrigger(), place, () => {
        const selector = parts.selector(trigger, place, server.site);
        for (const source of new Set(/^Event/i.test(selector.action) ? [server, recorder] : [server]))
          host.listen(source, selector, (heard) => onTrigger(command, undefined, heard, source), {
            maxAge,
            takesThePast: command !== 'start',
          });
      });
    });
    if (keys.contacts && command !== 'acknowledge')
      host.listen(server, { action: '', filters: [] }, contactListener(host, node, command, onTrigger), {
        maxAge,
        takesThePast: true,
      });
  }
}
