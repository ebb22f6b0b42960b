// What an alarm node makes of its contacts' states, as opposed to their changes.
import type { Server } from '../../host/server-node';
import { someOf } from '../../src/common/wording';
import type { AlarmGroup } from '../../src/control/alarms/alarm-group';
import type { Transition } from '../../src/control/alarms/alarm-settings';
import { keyOf } from '../../src/control/alarms/state';
import type { AlarmKeys } from '../../src/control/commands/alarm-keys';
import type { Site } from '../../src/site/site';
import type { Cause } from '../../src/site/traffic';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

/** Gives the alarms the doors that opened before the node served them, and those whose polarity has been changed. */
export function adoptContacts(
  site: Site,
  keys: AlarmKeys,
  group: AlarmGroup,
  cause: Cause,
  only?: string,
): Transition[] {
  const table = site.states.of('contact');
  const source = { by: 'deploy', cause };
  return (only === undefined ? table.list() : [table.get(Number(only))]).flatMap((state) => {
    if (!state || state.stale || !keys.contacts?.has(state.number)) return [];
    const [key, invert] = [String(state.number), keys.isInverted(state.number)];
    if (invert === undefined) return [];
    const { cause: known, run } = group.known(key)?.machine ?? {};
    if (state.value === invert) return known?.isState ? group.command('off', key, source) : [];
    return known || run ? [] : group.start(key, source, {}, true);
  });
}

/** Names the doors that were open when the link was lost: now, if it is down, and after each later loss. */
export function warnOfUnheardContacts(host: NodeHost, { site, control }: Server, keys: AlarmKeys): void {
  const { link } = site;
  const warn = (): void => {
    const unheard = control.alarms
      .knownOn(host.node.id)
      .filter(({ machine: { cause, run } }) => (cause ? cause.offAt === undefined : run && !run.isReleased))
      .map(({ outline }) => Number(keyOf(outline.id) ?? NaN))
      .filter(
        (contact) =>
          !Number.isNaN(contact) &&
          (!keys.settings.perTopic || keys.contacts?.has(contact)) &&
          site.states.of('contact').get(contact)?.stale !== false,
      );
    if (unheard.length > 0) host.warnOnce(TEXTS.contactsUnheard({ contacts: someOf(unheard) }));
  };
  const onState = (state: string): void => {
    if (state === 'disconnected') warn();
  };
  link.on('state', onState).on('gap', warn);
  host.onClose(() => void link.off('state', onState).off('gap', warn));
  // A deploy leaves it open.
  if (link.state !== 'connected') warn();
}
