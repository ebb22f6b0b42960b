import { z } from 'zod';
import { EVENT_TYPES, SEVERITIES } from '../../src/actions/event-types';
import { GeviError } from '../../src/common/errors';
import { choice, field, listOf, numeric } from '../../src/common/validation';
import { EventStream } from '../../src/site/events';
import { DeviceSet } from '../../src/inventory/device-list';
import { referenceListSchema } from '../../src/inventory/references';
import { actionMsg, annotate } from '../common/msgs';
import { listChecks, checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { bothOf } from '../common/status';
import { PlateCheck } from './plates';

const settingsSchema = z.object({
  types: listOf(choice(EVENT_TYPES)),
  cameras: referenceListSchema,
  minSeverity: field(choice(SEVERITIES).default('info')),
  holdOff: numeric(z.number('expected seconds').min(0).default(0)),
});

export const checksOf = checksFor(settingsSchema, ({ cameras }, site) => listChecks(site, 'camera', cameras));

export function start(host: NodeHost): void {
  const { holdOff, ...filter } = host.settings(settingsSchema);
  const server = host.useServer();
  const { site } = server;
  const cameras = new DeviceSet(site.inventory, 'camera', filter.cameras);
  host.checkNames(cameras.nameChecks);
  const plates = new PlateCheck(host);
  if (plates.isInUse && filter.types.length > 0 && !filter.types.includes('license_plate'))
    host.reportMistake(
      'cannot match',
      new GeviError('BAD_SETTINGS', 'The plates cannot match: tick number plates among the types.'),
    );
  const events = new EventStream(site.traffic.dialect, site.inventory, {
    ...filter,
    cameras,
    holdOffMs: holdOff * 1000,
  });
  host.listen(site, { action: '', filters: [] }, (heard) => {
    const event = events.eventFor(heard);
    if (!event) return;
    if (plates.isInUse && event.type === 'license_plate')
      event.data.watchlistMatch = plates.matches(heard.action, site.traffic.dialect);
    if (plates.platesOnly && (event.type !== 'license_plate' || event.data.watchlistMatch !== true)) return;
    const msg = actionMsg(heard, server);
    // Not msg.action: Node-RED's MQTT nodes take that for a command.
    host.send({
      ...annotate(msg, { action: msg.payload, ...(plates.isInUse && { hasWatchlist: true }) }),
      topic: event.type,
      payload: event,
    });
    const type = event.type.replaceAll('_', ' ');
    host.status.showActivity(
      event.camera === null
        ? type
        : bothOf(
            site.inventory.labelOf('camera', event.camera),
            ': ',
            type,
            type.replace(/ (detected|changed)$|^(camera|license) /, ''),
          ),
    );
  });
}
