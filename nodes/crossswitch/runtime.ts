import { isList } from '../../src/common/records';
import { readSwitches, switchSettingsSchema as settingsSchema } from '../../src/control/commands/switch';
import { frontOf } from '../common/front';
import { annotate } from '../common/msgs';
import { deviceCheck, checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { bothOf } from '../common/status';

export const checksOf = checksFor(settingsSchema, ({ command = 'switch', camera, from, monitor }, site) => [
  deviceCheck(site, 'monitor', monitor),
  deviceCheck(site, 'camera', command === 'switch' ? camera : undefined),
  deviceCheck(site, 'monitor', command === 'copy' ? from : undefined),
]);

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const { site } = host.useServer();
  const front = frontOf(host);
  host.checkNames(checksOf(host.config, site));

  host.onInput(async (msg) => {
    const changes = readSwitches(msg.payload, settings, site.inventory, front);
    const results = await site.switchboard.apply(isList(changes) ? changes : [changes], host.causeOf(msg));
    const confirmed = results.every((result) => result.confirmed);
    host.status.clearMistake();
    const last = results.at(-1);
    if (last) {
      const camera = last.camera === null ? '–' : site.inventory.labelOf('camera', last.camera);
      host.status.showActivity(
        bothOf(camera, ' → ', site.inventory.labelOf('monitor', last.monitor), String(last.monitor)),
        confirmed ? 'green' : 'yellow',
      );
    }
    msg.payload = isList(changes) ? results : last;
    return annotate(msg, { confirmed });
  });
}
