import type { Server } from '../../host/server-node';
import { contactReadingOf } from '../../src/actions/contacts';
import { asGeviError, GeviError } from '../../src/common/errors';
import { describe } from '../../src/common/wording';
import { carryOutArea } from '../../src/control/commands/area';
import type { Reference } from '../../src/inventory/inventory';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

const topicOf = (contact: number): string => `contact ${contact}`;

/**
 * Arms and disarms the area by a contact. The returned function reads the position that is known by now, and gives the
 * work that takes it up after the backlog.
 */
export function followKeySwitch(host: NodeHost, server: Server, area: string, keySwitch: Reference): () => () => void {
  const { site, control } = server;
  const { inventory } = site;
  const turn = (contact: number, isOn: boolean | undefined, tick?: number): void => {
    const invert = inventory.isInverted(contact);
    const command = invert !== undefined && isOn === invert ? 'disarm' : 'arm';
    // Without a polarity, no report can be told from a turn to armed.
    const topic = invert === undefined ? undefined : topicOf(contact);
    const request = { area, command, topic, by: inventory.nameOf('contact', contact) ?? `Contact ${contact}` } as const;
    try {
      carryOutArea(control, { ...request, isHeard: true, keySwitch: contact }, host.causeOf({}), tick);
    } catch (error) {
      host.report(asGeviError(error));
    }
  };
  host.listen(
    server,
    { action: '', filters: [] },
    ({ action, tick }) => {
      const reading = contactReadingOf(action, site.traffic.dialect, site.settings.contactStates);
      if (!reading || !inventory.refersTo('contact', keySwitch, reading.contact)) return;
      const { contact, isOn, state } = reading;
      turn(contact, isOn, tick);
      if (isOn === undefined)
        host.report(new GeviError('BAD_ACTION', TEXTS.unreadableKeySwitch({ contact, state: describe(state) })));
      else if (inventory.isInverted(contact) === undefined)
        host.report(new GeviError('BAD_SETTINGS', TEXTS.unknownPolarity({ contact })));
    },
    // However old its last turn is, the key still stands that way.
    { maxAge: 0, takesThePast: true },
  );
  return () => {
    const known = site.states.of('contact').get(inventory.findNumber('contact', keySwitch) ?? NaN);
    if (!known || known.stale) return () => undefined;
    const { number, value } = known;
    return () => {
      const invert = inventory.isInverted(number);
      // Only a turn disarms: someone may have armed the area since the key came to stand so.
      if (value === invert) control.areas.isNews(area, topicOf(number), false, true);
      else if (invert !== undefined) turn(number, value === true);
    };
  };
}
