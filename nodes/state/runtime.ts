import { z } from 'zod';
import { DEVICE_OF_STATE, STATE_KINDS } from '../../src/actions/device-kinds';
import { GeviError } from '../../src/common/errors';
import { setting } from '../../src/common/messages';
import { readPayload } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { choice, field, numeric, EXPECTED_SECONDS } from '../../src/common/validation';
import { DeviceSet } from '../../src/inventory/device-list';
import { referenceListSchema } from '../../src/inventory/references';
import { USUAL_OFF_AFTER_MS } from '../../src/site/device-states';
import type { DeviceState } from '../../src/site/state-table';
import { annotate, withRound, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { listChecks, checksFor } from '../common/node-checks';
import { TEXTS as NODES } from '../common/texts';
import { STATE_STATUS, TEXTS } from './texts';
import { watchStates } from './watch';

const settingsSchema = z.object({
  kind: field(choice(STATE_KINDS).default('contact')),
  devices: referenceListSchema,
  offAfter: numeric(
    z
      .number(EXPECTED_SECONDS)
      .positive()
      .max(604_800)
      .default(USUAL_OFF_AFTER_MS / 1000),
  ),
});

export function start(host: NodeHost): void {
  const { kind, devices, offAfter } = host.settings(settingsSchema);
  const { site, name: server, resumePoint } = host.useServer();
  const device = DEVICE_OF_STATE[kind];
  const ignored = [
    ...(!device && devices.length > 0 ? ['devices'] : []),
    ...(kind !== 'motion' && offAfter * 1000 !== USUAL_OFF_AFTER_MS ? ['offAfter'] : []),
  ];
  for (const name of ignored)
    host.warnOnce(NODES.settingNotUsed({ name: setting(name), other: setting('kind'), value: kind }));
  const wanted = device && new DeviceSet(site.inventory, device, devices);
  host.checkNames(wanted?.nameChecks ?? []);
  const table = site.states.of(kind, offAfter * 1000);
  const isWanted = ({ number }: DeviceState): boolean => wanted?.has(number) ?? true;

  const fill = (msg: Msg, { number, value, time, stale, pair }: DeviceState): Msg => {
    msg.topic = device ? site.inventory.labelOf(device, number) : server;
    msg.payload = value;
    return annotate(msg, { server, kind, number: device ? number : null, time, stale, ...pair });
  };
  const onChange = (state: DeviceState, round: number): void => {
    if (!isWanted(state)) return;
    const msg = fill(withRound({}, round), state);
    host.send(msg);
    if (device) host.status.showActivity(`${String(state.value)}: ${msg.topic ?? ''}`);
  };
  const onLost = (number: number): void => {
    if (!device || !wanted?.has(number)) return;
    host.status.showActivity(STATE_STATUS.unknown({ device: site.inventory.labelOf(device, number) }), 'yellow');
    if (kind === 'contact') host.report(new GeviError('BAD_ACTION', TEXTS.neitherOnNorOff({ number })));
  };
  host.onlyEmits = true;
  host.keep([kind, offAfter], { kind, onChange, onLost }, (tell) =>
    watchStates({ site, resumePoint }, kind, offAfter * 1000, tell),
  );
  if (kind === 'camera' && site.settings.product === 'gevisoft' && site.settings.transport === 'telnet')
    host.warnOnce(TEXTS.noCameraAction());

  host.onInput((msg, send) => {
    const payload = readPayload(msg.payload);
    // Any msg asks for all states: a payload selects nothing.
    if (isRecord(payload)) unusedFields(payload, [], Object.keys(settingsSchema.shape)).forEach(host.warnOnce);
    for (const state of table.list().filter(isWanted)) send(fill(host.RED.util.cloneMessage(msg), state));
    return undefined;
  });
}

export const checksOf = checksFor(settingsSchema, ({ kind, devices }, site) => {
  const device = DEVICE_OF_STATE[kind];
  return device ? listChecks(site, device, devices) : [];
});
