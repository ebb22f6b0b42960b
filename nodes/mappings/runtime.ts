import { z } from 'zod';
import type { Lasting, Tell } from '../../host/seat';
import type { Server } from '../../host/server-node';
import { GeviError } from '../../src/common/errors';
import { issue } from '../../src/common/issues';
import { worded } from '../../src/common/messages';
import { readPayload } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { choice, field, validate } from '../../src/common/validation';
import { MappingRunner } from '../../src/control/mappings/runner';
import { mirrorWindowSchema } from '../../src/mappings/flows/node-settings';
import { unmatchableAmong } from '../../src/mappings/unmatchable';
import type { Heard } from '../../src/site/traffic';
import { checksFor } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { keepDisabled } from './disabled';
import { EarlyActions } from './early-actions';
import { targetOf, Targets } from './targets';
import { TEXTS } from './texts';

/** A replayed action must not move a camera or open a door long after it happened. */
const RUN_MAX_AGE_SECONDS = 5;

const settingsSchema = z.object({
  mode: field(choice(['mirror', 'run']).default('mirror')),
  mirrorWindow: mirrorWindowSchema,
});

const reference = z.union([z.int(), z.string()]);
const commandSchema = z.object(
  {
    command: choice(['enable', 'disable']),
    id: z.union([reference, z.array(reference)], issue(TEXTS.expectedMapping())),
  },
  issue(TEXTS.expectedCommand()),
);

const USED_FIELDS = ['command', 'id'];
const KNOWN_FIELDS = [
  ...USED_FIELDS,
  'ids',
  'mapping',
  'caption',
  'enabled',
  'server',
  'mode',
  'mirrorWindow',
  'maxAge',
];

/** It outlasts a deploy, with its counts and the verdicts that it waits for. */
function startRunner(
  firstHost: NodeHost,
  server: Server,
  mode: 'mirror' | 'run',
  windowMs: number,
  tell: Tell<NodeHost>,
): Lasting & { runner: MappingRunner; targets: Targets; early: EarlyActions } {
  const runner: MappingRunner = new MappingRunner(targetOf(server), {
    mode,
    windowMs,
    targetFor: (...target) => targets.targetFor(...target),
    causeOf: ({ round }) => targets.host.causeOf({ gevi: { round } }),
    record: (record) =>
      tell((host) => {
        host.status.showActivity(
          `${record.mapping.id} ${record.success ? '✓' : '✗'}`,
          record.success ? 'green' : 'red',
        );
        host.send({ topic: record.mapping.caption, payload: worded(record), gevi: { server: server.name, mode } });
      }),
  });
  const targets = new Targets(firstHost, (target) =>
    mode === 'mirror' ? target.mirrorCheck.attach(runner) : () => undefined,
  );
  const detach = mode === 'mirror' ? server.control.mirrorCheck.attach(runner) : server.site.takeOverMappings();
  const close = (): void => {
    detach();
    targets.close();
  };
  return { runner, targets, early: new EarlyActions(), isPassive: true, close };
}

function refuseRecorder(product: string): void {
  if (product !== 'gevisoft') throw new GeviError('BAD_SETTINGS', TEXTS.otherProduct());
}

export const checksOf = checksFor(settingsSchema, (_, { settings }) => [() => refuseRecorder(settings.product)]);

export function start(host: NodeHost): void {
  const { mode, mirrorWindow: windowMs } = host.settings(settingsSchema);
  const server = host.useServer();
  const { site, product } = server;
  refuseRecorder(product);
  const { runner, targets, early } = host.keep({ mode, windowMs }, host, (tell) =>
    startRunner(host, server, mode, windowMs, tell),
  );
  targets.passTo(host);

  const maxAge = host.maxAge(mode === 'run' ? RUN_MAX_AGE_SECONDS : 0);
  const hear = (heard: Heard): void => {
    if (maxAge === 0 || performance.now() - heard.tick <= maxAge * 1000) runner.hear(heard);
  };
  const saveDisabled = keepDisabled(host, runner.states);
  const stopWatching = site.runningSetup.watch({
    changed: (snapshot) => {
      const mappings = snapshot.mappings();
      runner.load(mappings, snapshot.hasServers ? snapshot.servers() : []);
      targets.follow(mappings);
      early.release(hear);
      saveDisabled();
      const unmatchable = unmatchableAmong(mappings, site.traffic.dialect.catalog);
      if (unmatchable) host.warnOnce(unmatchable.warning);
      host.status.setCaution(unmatchable && TEXTS.cannotFire({ count: unmatchable.count, all: mappings.length }));
      host.status.showActivity(TEXTS.loaded({ count: mappings.length }));
    },
    failed: (error) => {
      early.release(() => undefined);
      host.report(error);
    },
  });
  host.onClose(stopWatching);
  host.listen(server, { action: '', filters: [] }, (heard) => early.holds(heard) || runner.hear(heard), { maxAge });

  host.onInput(({ payload }) => {
    const given = readPayload(payload);
    const { command, id } = validate(commandSchema, given, 'BAD_INPUT', 'msg.payload');
    if (isRecord(given)) unusedFields(given, USED_FIELDS, KNOWN_FIELDS).forEach(host.warnOnce);
    runner.states.setEnabled([id].flat(), command === 'enable');
    saveDisabled();
    host.status.showActivity(command === 'enable' ? TEXTS.enabled() : TEXTS.disabled(), 'blue');
    return undefined;
  });
}
