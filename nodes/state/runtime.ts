import { z } from 'zod';
import type { Tell } from '../../host/seat';
import type { Server } from '../../host/server-node';
import { DEVICE_OF_STATE, STATE_KINDS, type DeviceKind, type StateKind } from '../../src/actions/device-kinds';
import { GeviError } from '../../src/common/errors';
import { setting } from '../../src/common/messages';
import { readPayload } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { amount, choice, field, EXPECTED_SECONDS } from '../../src/common/validation';
import { DeviceSet } from '../../src/inventory/device-list';
import { referenceListSchema } from '../../src/inventory/references';
import { USUAL_OFF_AFTER_MS } from '../../src/site/device-states';
import type { DeviceState } from '../../src/site/state-table';
import { annotate, withRound, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { listChecks, checksFor } from '../common/node-checks';
import { TEXTS as NODES } from '../common/texts';
import { emitList, isListKind, LIST_KINDS } from './lists';
import { STATE_STATUS, TEXTS } from './texts';
import { watchStates, type StateReceiver } from './watch';

const settingsSchema = z.object({
  kind: field(choice([...STATE_KINDS, ...LIST_KINDS]).default('contact')),
  devices: referenceListSchema,
  offAfter: amount(
    z
      .number(EXPECTED_SECONDS)
      .positive()
      .max(604_800)
      .default(USUAL_OFF_AFTER_MS / 1000),
    's',
  ),
  debounce: amount(z.number().min(0).max(3_600_000).default(0), 'ms'),
});
type Settings = z.infer<typeof settingsSchema>;

const deviceOf = (kind: Settings['kind']): DeviceKind | undefined =>
  isListKind(kind) ? undefined : DEVICE_OF_STATE[kind];

function warnOfUnused(host: NodeHost, { kind, devices, offAfter, debounce }: Settings): void {
  const unused = [
    ...(!deviceOf(kind) && devices.length > 0 ? ['devices'] : []),
    ...(kind !== 'motion' && offAfter * 1000 !== USUAL_OFF_AFTER_MS ? ['offAfter'] : []),
    ...((kind === 'monitor' || isListKind(kind)) && debounce > 0 ? ['debounce'] : []),
  ];
  for (const name of unused)
    host.warnOnce(NODES.settingNotUsed({ name: setting(name), other: setting('kind'), value: kind }));
}

/** Returns what answers a msg. */
function emitStates(
  host: NodeHost,
  { site, name: server, resumePoint }: Server,
  kind: StateKind,
  settings: Settings,
): (msg: Msg) => Msg[] {
  const { devices, offAfter } = settings;
  const device = DEVICE_OF_STATE[kind];
  const wanted = device && new DeviceSet(site.inventory, device, devices);
  host.checkNames(wanted?.nameChecks ?? []);
  const table = site.states.of(kind, offAfter * 1000);
  const isWanted = ({ number }: DeviceState): boolean => wanted?.has(number) ?? true;

  const fill = (msg: Msg, { number, value, time, stale, pair }: DeviceState): Msg => {
    msg.topic = device ? site.inventory.labelOf(device, number) : server;
    msg.payload = value;
    const doubt = kind === 'link' && { unproven: value === true && site.link.isUnproven === true };
    return annotate(msg, { server, kind, number: device ? number : null, time, stale, ...pair, ...doubt });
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
  const receiver: StateReceiver = { kind, onChange, onLost };
  const { debounce } = host.keep([kind, offAfter], receiver, (tell: Tell<StateReceiver>) =>
    watchStates({ site, resumePoint }, kind, offAfter * 1000, tell),
  );
  debounce.ms = settings.debounce;
  if (kind === 'camera' && site.settings.product === 'gevisoft' && site.settings.transport === 'telnet')
    host.warnOnce(TEXTS.noCameraAction());
  return (msg) =>
    table
      .list()
      .filter(isWanted)
      .flatMap((state) => debounce.passed(state) ?? [])
      .map((state) => fill(host.RED.util.cloneMessage(msg), state));
}

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const server = host.useServer();
  warnOfUnused(host, settings);
  host.onlyEmits = true;
  const answer = isListKind(settings.kind)
    ? emitList(host, server, settings.kind)
    : emitStates(host, server, settings.kind, settings);
  host.onInput((msg, send) => {
    const payload = readPayload(msg.payload);
    // Any msg asks for all states: a payload selects nothing.
    if (isRecord(payload)) unusedFields(payload, [], Object.keys(settingsSchema.shape)).forEach(host.warnOnce);
    for (const each of answer(msg)) send(each);
    return undefined;
  });
}

export const checksOf = checksFor(settingsSchema, ({ kind, devices }, site) => {
  const device = deviceOf(kind);
  return device ? listChecks(site, device, devices) : [];
});
