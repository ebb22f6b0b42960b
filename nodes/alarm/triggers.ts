import { contactReadingOf } from '../../src/actions/contacts';
import { GeviError } from '../../src/common/errors';
import { describe } from '../../src/common/wording';
import { ALARM_COMMANDS, type AlarmCommand } from '../../src/control/alarms/state';
import type { AlarmKeys } from '../../src/control/commands/alarm-keys';
import type { Heard, Listener } from '../../src/site/traffic';
import type { NodeHost } from '../common/node-host';
import type { Server } from '../../host/server-node';
import { Inbox } from './inbox';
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

/** Only a contact gives a key. */
type OnTrigger = (command: AlarmCommand, key: string | undefined, heard: Heard, source: Server) => void;

function contactListener(
  host: NodeHost,
  { settings, keys, server }: AlarmNode,
  command: 'start' | 'stop',
  onTrigger: OnTrigger,
): Listener {
  const { site } = server;
  const wanted = (command === 'start') !== settings.invert;
  return (heard) => {
    const reading = contactReadingOf(heard.action, site.traffic.dialect, site.settings.contactStates);
    if (!reading) return;
    const [key, isListed] = [String(reading.contact), keys.contacts?.has(reading.contact)];
    // A contact whose name the inventory has lost must still clear its alarm.
    const mayRun = command === 'stop' && !settings.perTopic;
    if (reading.isOn === wanted && (isListed || mayRun)) onTrigger(command, key, heard, server);
    else if (reading.isOn === undefined && isListed && command === 'start') {
      const problem = TEXTS.unreadableContact({ contact: key, state: describe(reading.state) });
      host.report(new GeviError('BAD_ACTION', problem));
    }
  };
}

/** Listens for the actions and contacts that control a node's alarms. Another recorder is heard only for its events. */
export function listenForTriggers(host: NodeHost, node: AlarmNode, onTrigger: OnTrigger): void {
  const { settings, parts, keys, server, recorder = server } = node;
  const inbox = new Inbox(host);
  for (const command of ALARM_COMMANDS) {
    // However old a stop is, it still ends the alarm.
    const maxAge = command === 'start' ? host.maxAge() : 0;
    settings[`${command}On`].forEach((trigger, index) => {
      const place = placeIn(`${command}On`, index);
      parts.attempt(STATUS.badTrigger(), place, () => {
        const selector = parts.selector(trigger, place, server.site);
        for (const source of new Set(/^Event/i.test(selector.action) ? [server, recorder] : [server]))
          inbox.listen(source, selector, (heard) => onTrigger(command, undefined, heard, source), maxAge);
      });
    });
    if (keys.contacts && command !== 'acknowledge')
      inbox.listen(server, { action: '', filters: [] }, contactListener(host, node, command, onTrigger), maxAge);
  }
  inbox.catchUp();
}
