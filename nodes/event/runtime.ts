import { z } from 'zod';
import { EVENT_TYPES, SEVERITIES, type EventType } from '../../src/actions/event-types';
import type { Message } from '../../src/common/messages';
import { getOwn } from '../../src/common/records';
import { amount, choice, field, listOf, EXPECTED_SECONDS } from '../../src/common/validation';
import { EventStream } from '../../src/site/events';
import { DeviceSet } from '../../src/inventory/device-list';
import { referenceListSchema } from '../../src/inventory/references';
import { actionMsg, annotate } from '../common/msgs';
import { listChecks, checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { bothOf, STATUS_TEXTS } from '../common/status';
import { PlateCheck, platesSchema, refuseEmptyList, typesProblem } from './plates';
import { EVENT_STATUS, SHORT_EVENT_STATUS } from './texts';

const settingsSchema = z.object({
  types: listOf(choice(EVENT_TYPES)),
  cameras: referenceListSchema,
  minSeverity: field(choice(SEVERITIES).default('info')),
  holdOff: amount(z.number(EXPECTED_SECONDS).min(0).default(0), 's'),
});

/** Made once, so that a repeated event is known by its status at no cost. */
const STATUSES = Object.fromEntries(
  EVENT_TYPES.map((type) => [type, [EVENT_STATUS[type](), getOwn(SHORT_EVENT_STATUS, type)?.()]]),
) as Record<EventType, [long: Message, short: Message | undefined]>;

export const checksOf = checksFor(settingsSchema.extend(platesSchema.shape), (settings, site) => [
  () => refuseEmptyList(settings),
  () => {
    const problem = typesProblem(settings);
    if (problem) throw problem;
  },
  ...listChecks(site, 'camera', settings.cameras),
]);

export function start(host: NodeHost): void {
  const { holdOff, ...filter } = host.settings(settingsSchema);
  const server = host.useServer();
  const { site } = server;
  const cameras = new DeviceSet(site.inventory, 'camera', filter.cameras);
  host.checkNames(cameras.nameChecks);
  const plates = new PlateCheck(host);
  const problem = typesProblem({ ...host.settings(platesSchema), types: filter.types });
  if (problem) host.reportMistake(STATUS_TEXTS.cannotMatch(), problem);
  // Kept for its hold-off times.
  const { events } = host.keep([filter, holdOff, site.files.revision], undefined, () => ({
    events: new EventStream(site.traffic.dialect, site.inventory, { ...filter, cameras, holdOffMs: holdOff * 1000 }),
    isPassive: true,
    close: () => undefined,
  }));
  host.onlyEmits = true;
  host.listen(server, { action: '', filters: [] }, (heard) => {
    const event = events.eventFor(heard, (type) =>
      plates.isInUse && type === 'license_plate' ? plates.verdictOn(heard, site.traffic.dialect) : undefined,
    );
    if (!event) return;
    if (plates.platesOnly && (event.type !== 'license_plate' || event.data.watchlistMatch !== true)) return;
    const msg = actionMsg(heard, server);
    // Not msg.action: Node-RED's MQTT nodes take that for a command.
    host.send({
      ...annotate(msg, { action: msg.payload, ...(plates.isInUse && { hasWatchlist: true }) }),
      topic: event.type,
      payload: event,
    });
    const [long, short] = STATUSES[event.type];
    host.status.showActivity(
      event.camera === null ? long : bothOf(site.inventory.labelOf('camera', event.camera), ': ', long, short),
    );
  });
}
