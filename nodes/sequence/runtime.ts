import type { NodeStatus } from 'node-red';
import { z } from 'zod';
import { GeviError } from '../../src/common/errors';
import { notUnderstood, onOrOff, readPayload, wordIn } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { field, numeric } from '../../src/common/validation';
import { refuseFixedCamera } from '../../src/control/ptz/ptz';
import { Sequence, type ShownStep, type Step } from '../../src/control/sequences/sequence';
import { expandRanges } from '../../src/inventory/device-list';
import type { Inventory } from '../../src/inventory/inventory';
import { presetSchema, referenceSchema } from '../../src/inventory/references';
import type { Site } from '../../src/site/site';
import { annotate, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { deviceCheck, checksFor } from '../common/node-checks';
import type { Check } from '../../host/node-checks';
import { LINK_STATUS } from '../common/status';

const MOST_STEPS = 1000;
const seconds = z.number('expected seconds').min(0.01).max(604_800);

const stepSchema = z.object({
  camera: referenceSchema.pipe(z.union([z.number(), z.string()], 'is missing')),
  preset: presetSchema,
  dwell: numeric(seconds.default(10)),
});
const settingsSchema = z.object({
  monitor: referenceSchema,
  steps: z.preprocess(readPayload, z.array(stepSchema, 'expected a list of steps').min(1, 'add at least one')),
  resumeAfter: field(numeric(seconds.optional())),
});

function stepsOf({ steps, monitor }: z.infer<typeof settingsSchema>, inventory: Inventory): Step[] {
  const idle = monitor === undefined ? steps.findIndex(({ preset }) => preset === undefined) : -1;
  if (idle >= 0)
    throw new GeviError('BAD_SETTINGS', `Step ${idle + 1} would do nothing. Give it a preset, or the node a monitor.`);
  const expanded: Step[] = [];
  for (const { camera: cameras, preset, dwell } of steps) {
    for (const camera of expandRanges(inventory, 'camera', [cameras]))
      expanded.push({ camera, preset, dwellMs: dwell * 1000 });
    if (expanded.length > MOST_STEPS)
      throw new GeviError('LIMIT_EXCEEDED', 'The sequence has more steps than the limit of 1,000.');
  }
  return expanded;
}

function settingsChecks(settings: z.infer<typeof settingsSchema>, site: Site): Check[] {
  const { inventory } = site;
  return [
    deviceCheck(site, 'monitor', settings.monitor),
    ...stepsOf(settings, inventory).map(
      ({ camera, preset }) =>
        () =>
          inventory.presetNumber(inventory.numberOf('camera', camera), preset ?? 1),
    ),
  ];
}

function statusOf({ mode, obstacle }: Sequence): NodeStatus {
  if (mode === 'off') return { fill: 'grey', shape: 'ring', text: 'off' };
  if (mode !== 'running')
    return { fill: 'yellow', shape: 'ring', text: mode === 'taken' ? 'paused by operator' : 'paused' };
  if (obstacle === 'offline') return { fill: 'red', shape: 'ring', text: 'cameras offline' };
  return obstacle === 'alarm'
    ? { fill: 'yellow', shape: 'ring', text: 'yields to an alarm' }
    : { fill: 'green', shape: 'dot', text: 'running' };
}

export function start(host: NodeHost): void {
  const { node } = host;
  const settings = host.settings(settingsSchema);
  const { monitor, resumeAfter } = settings;
  let sequence: Sequence | undefined;
  const showStatus = (): void => {
    if (!sequence) return;
    const { state } = site.link;
    host.status.showSteady(state === 'connected' ? statusOf(sequence) : LINK_STATUS[state], state !== 'connected');
  };
  const { site, control, name: server } = host.useServer(showStatus);
  const { inventory } = site;
  const steps = stepsOf(settings, inventory);
  control.sequences.users.add(node.id);
  host.onClose(() => void control.sequences.users.delete(node.id));

  const stepMessage = (msg: Msg, { confirmed, ...step }: ShownStep): Msg => {
    msg.topic = step.cameraName ?? String(step.camera);
    msg.payload = step;
    return annotate(msg, { server, confirmed });
  };
  host.prepare(() => {
    const resumeAfterMs = resumeAfter && resumeAfter * 1000;
    const running = (sequence = new Sequence(site, control, {
      node: { id: node.id, name: node.name },
      monitor,
      steps,
      resumeAfterMs,
    }));
    host.onClose(() => running.close());
    running.on('status', showStatus).on('failed', (error) => host.report(error));
    running.on('step', (step) => {
      showStatus();
      host.send(stepMessage({}, step));
    });
    running.resume();
  });
  host.checkNames(settingsChecks(settings, site));

  host.onInput(async (msg) => {
    const payload = readPayload(msg.payload);
    const given = isRecord(payload) ? (payload.command ?? payload.state) : payload;
    const [isOn, word] = [onOrOff(given), wordIn(given)];
    if (word === 'next') return sequence && stepMessage(msg, await sequence.next(host.causeOf(msg)));
    if (isOn === true || word === 'start') sequence?.start();
    else if (isOn === false || word === 'stop') sequence?.stop();
    else if (word === 'pause') sequence?.pause();
    else throw notUnderstood(payload, 'on or off (such as true, 1 or "ON"), next or pause');
    return undefined;
  });
}

export const checksOf = checksFor(settingsSchema, (settings, site) => [
  ...settingsChecks(settings, site),
  ...stepsOf(settings, site.inventory).map(
    ({ camera, preset }) =>
      () =>
        preset !== undefined && refuseFixedCamera(site.inventory.numberOf('camera', camera), site.inventory, site),
  ),
]);
