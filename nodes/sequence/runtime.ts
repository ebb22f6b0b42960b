import { z } from 'zod';
import { GeviError } from '../../src/common/errors';
import { issue } from '../../src/common/issues';
import { readPayload } from '../../src/common/payload';
import { VALUE_TEXTS } from '../../src/common/texts';
import { unusedFields } from '../../src/common/unused';
import { amount, EXPECTED_SECONDS, field, flag } from '../../src/common/validation';
import { carryOutSequence, readSequence } from '../../src/control/commands/sequence';
import { refuseFixedCamera } from '../../src/control/ptz/ptz';
import { Sequence, type ShownStep, type Step } from '../../src/control/sequences/sequence';
import { expandRanges } from '../../src/inventory/device-list';
import type { Inventory } from '../../src/inventory/inventory';
import { presetSchema, referenceSchema } from '../../src/inventory/references';
import type { Site } from '../../src/site/site';
import { frontOf } from '../common/front';
import { annotate, type Msg } from '../common/msgs';
import type { NodeHost } from '../common/node-host';
import { deviceCheck, checksFor } from '../common/node-checks';
import type { Check } from '../../host/node-checks';
import { LINK_STATUS, STATUS_TEXTS, type Status } from '../common/status';
import { STATUS, TEXTS } from './texts';

const MOST_STEPS = 1000;
const seconds = z.number(EXPECTED_SECONDS).min(0.01).max(604_800);

const stepSchema = z.looseObject({
  camera: referenceSchema.pipe(z.union([z.number(), z.string()], issue(VALUE_TEXTS.missing()))),
  preset: presetSchema,
  dwell: amount(seconds.default(10), 's'),
});
const settingsSchema = z.object({
  monitor: referenceSchema,
  steps: z.preprocess(readPayload, z.array(stepSchema, issue(TEXTS.expectedSteps())).min(1, issue(TEXTS.noStep()))),
  resumeAfter: field(amount(seconds.optional(), 's')),
  changesOnly: flag(false),
});

function stepsOf({ steps, monitor }: z.infer<typeof settingsSchema>, inventory: Inventory): Step[] {
  const idle = monitor === undefined ? steps.findIndex(({ preset }) => preset === undefined) : -1;
  if (idle >= 0) throw new GeviError('BAD_SETTINGS', TEXTS.idleStep({ step: idle + 1 }));
  const expanded: Step[] = [];
  for (const { camera: cameras, preset, dwell } of steps) {
    for (const camera of expandRanges(inventory, 'camera', [cameras]))
      expanded.push({ camera, preset, dwellMs: dwell * 1000 });
    if (expanded.length > MOST_STEPS) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManySteps());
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

function statusOf({ mode, obstacle }: Sequence): Status {
  if (mode === 'off') return { fill: 'grey', shape: 'ring', text: STATUS_TEXTS.off() };
  if (mode !== 'running') return { fill: 'yellow', shape: 'ring', text: STATUS[mode]() };
  if (obstacle === 'offline') return { fill: 'red', shape: 'ring', text: STATUS.offline() };
  return obstacle === 'alarm'
    ? { fill: 'yellow', shape: 'ring', text: STATUS.alarm() }
    : { fill: 'green', shape: 'dot', text: STATUS.running() };
}

export function start(host: NodeHost): void {
  const { node } = host;
  const settings = host.settings(settingsSchema);
  const { monitor, resumeAfter, changesOnly } = settings;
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
    const tour = { monitor, steps, resumeAfterMs, changesOnly };
    const onStep = (step: ShownStep): void => {
      showStatus();
      host.send(stepMessage({}, step));
    };
    sequence = host.keep(tour, { host, showStatus, onStep }, (tell) => {
      const created = new Sequence(site, control, { ...tour, node: { id: node.id, name: node.name } })
        .on('status', () => tell((run) => run.showStatus()))
        .on('failed', (error) => tell((run) => run.host.report(error)))
        .on('step', (step) => tell((run) => run.onStep(step)));
      created.restore();
      return created;
    });
    sequence.settings.node.name = node.name;
    showStatus();
  });
  host.checkNames(settingsChecks(settings, site));

  const stepFields = Object.keys(stepSchema.shape);
  for (const [at, step] of settings.steps.entries())
    for (const warning of unusedFields(step, stepFields, [...stepFields, 'monitor', 'duration', 'seconds']))
      host.warnOnce(warning.at(TEXTS.step({ step: at + 1 })));

  const front = frontOf(host);
  host.onInput(async (msg) => {
    const given: unknown = msg.topic;
    const topic = typeof given === 'string' || typeof given === 'number' ? String(given) : '';
    const command = readSequence(msg.payload, topic, front);
    const step = sequence && (await carryOutSequence(sequence, command, host.causeOf(msg)));
    return step && stepMessage(msg, step);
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
