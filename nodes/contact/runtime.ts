import type { Lasting } from '../../host/seat';
import { GeviError } from '../../src/common/errors';
import { inWords, type Message } from '../../src/common/messages';
import { isRecord } from '../../src/common/records';
import {
  carryOutContact,
  contactSettingsSchema as settingsSchema,
  readContact,
} from '../../src/control/commands/contact';
import type { Order } from '../../src/control/state/orders';
import type { Cause } from '../../src/site/traffic';
import { frontOf } from '../common/front';
import { annotate } from '../common/msgs';
import { deviceCheck, checksFor, transportCheck } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { bothOf, STATUS_TEXTS } from '../common/status';
import { STATUS, TEXTS } from './texts';

export const checksOf = checksFor(settingsSchema, ({ contact }, site) => [
  transportCheck(site),
  deviceCheck(site, 'contact', contact),
]);

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const { site, control } = host.useServer();
  const front = frontOf(host);
  host.checkNames([deviceCheck(site, 'contact', settings.contact)]);
  // The owner of the node's pulses, which go on through a deploy.
  const owner: Lasting = host.keep(settings, undefined, () => ({ close: () => control.outputs.release(owner) }));

  const onRefused = ({ cause, command }: Order): void => {
    if (cause.node?.id !== host.node.id) return;
    host.reportMistake(
      STATUS_TEXTS.stopRefused(),
      new GeviError('REFUSED', TEXTS.endRefused({ command: command.text })),
    );
  };
  control.reconciler.on('refused', onRefused);
  host.onClose(() => void control.reconciler.off('refused', onRefused));
  const onTakenOver = (cause: Cause, warning: Message): void => {
    if (cause.node?.id === host.node.id) host.node.warn(inWords(warning));
  };
  control.outputs.on('takenOver', onTakenOver);
  host.onClose(() => void control.outputs.off('takenOver', onTakenOver));

  host.onInput(async (msg) => {
    const hasWatchlist = isRecord(msg.gevi) && msg.gevi.hasWatchlist === true;
    const command = readContact(msg.payload, settings, site.inventory, front, hasWatchlist);
    const { contact, isOn, pulseMs } = command;
    const { confirmed } = await carryOutContact(control, command, owner, host.causeOf(msg));
    host.status.clearMistake();
    host.status.showActivity(
      bothOf(
        site.inventory.labelOf('contact', contact),
        ': ',
        pulseMs ? STATUS.pulse() : STATUS_TEXTS[isOn ? 'on' : 'off'](),
      ),
      confirmed ? 'green' : 'yellow',
    );
    return annotate(msg, { confirmed });
  });
}
