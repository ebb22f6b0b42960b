import { GeviError } from '../../src/common/errors';
import type { Order } from '../../src/control/state/orders';
import { annotate } from '../common/msgs';
import { deviceCheck, checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { bothOf } from '../common/status';
import { readRequest, settingsSchema } from '../../src/control/contact-request';

export const checksOf = checksFor(settingsSchema, ({ contact }, site) => [deviceCheck(site, 'contact', contact)]);

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const { site, control } = host.useServer();
  host.checkNames([deviceCheck(site, 'contact', settings.contact)]);
  host.onClose(() => control.outputs.release(host));

  const onRefused = ({ cause, command }: Order): void => {
    if (cause.node?.id !== host.node.id) return;
    const problem = `The pulse could not be ended: ${command.text} was refused. The contact may still be on.`;
    host.reportMistake('stop refused', new GeviError('REFUSED', problem));
  };
  control.reconciler.on('refused', onRefused);
  host.onClose(() => void control.reconciler.off('refused', onRefused));

  host.onInput(async (msg) => {
    const { contact: reference, isOn, pulseMs } = readRequest(settings, msg);
    const [contact, cause] = [site.inventory.numberOf('contact', reference), host.causeOf(msg)];
    const { confirmed } = await (pulseMs === undefined
      ? control.outputs.set(contact, isOn, cause)
      : control.outputs.pulse(contact, pulseMs, host, cause));
    host.status.clearMistake();
    host.status.showActivity(
      bothOf(site.inventory.labelOf('contact', contact), ': ', pulseMs ? 'pulse' : isOn ? 'on' : 'off'),
      confirmed ? 'green' : 'yellow',
    );
    return annotate(msg, { confirmed });
  });
}
