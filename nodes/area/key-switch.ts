import type { Server } from '../../host/server-node';
import { contactReadingOf } from '../../src/actions/contacts';
import { asGeviError, GeviError } from '../../src/common/errors';
import { describe } from '../../src/common/wording';
import { carryOutArea } from '../../src/control/commands/area';
import type { Reference } from '../../src/inventory/inventory';
import type { NodeHost } from '../common/node-host';
import { TEXTS } from './texts';

/** Arms and disarms the area by a contact. Returns the function that takes up the position that is known already. */
export function followKeySwitch(host: NodeHost, server: Server, area: string, keySwitch: Reference): () => void {
  const { site, control } = server;
  const { inventory } = site;
  const turn = (contact: number, isOn: boolean | undefined, tick?: number): void => {
    const { name, invert = false } = inventory.device('contact', contact) ?? {};
    const command = isOn === invert ? 'disarm' : 'arm';
    const request = { area, command, topic: `contact ${contact}`, by: name || `Contact ${contact}` } as const;
    try {
      carryOutArea(control, { ...request, isHeard: true }, host.causeOf({}), tick);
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
    },
    // However old its last turn is, the key still stands that way.
    { maxAge: 0, takesThePast: true },
  );
  return () => {
    const known = site.states.of('contact').get(inventory.findNumber('contact', keySwitch) ?? NaN);
    if (known && !known.stale) turn(known.number, known.value === true);
  };
}
