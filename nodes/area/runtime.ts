import { z } from 'zod';
import type { Check } from '../../host/node-checks';
import { GeviError } from '../../src/common/errors';
import { inWords } from '../../src/common/messages';
import { amount, EXPECTED_SECONDS, field } from '../../src/common/validation';
import { quoted } from '../../src/common/wording';
import { areaNameSchema } from '../../src/control/alarms/state';
import type { AreaChange, AreaMode, AreaSummary } from '../../src/control/alarms/transitions';
import { carryOutArea, readArea } from '../../src/control/commands/area';
import { referenceSchema } from '../../src/inventory/references';
import type { Site } from '../../src/site/site';
import { frontOf } from '../common/front';
import { annotate, isFromServer, type Msg } from '../common/msgs';
import { checksFor, deviceCheck } from '../common/node-checks';
import type { NodeHost } from '../common/node-host';
import { LINK_STATUS, type Status } from '../common/status';
import { ANY_AREA, commandAnyArea, refuseRules } from './any-area';
import { followKeySwitch } from './key-switch';
import { STATUS, TEXTS } from './texts';

const LONGEST_DELAY = 24 * 3600;
const delay = amount(z.number(EXPECTED_SECONDS).min(0).max(LONGEST_DELAY).default(0), 's');

const settingsSchema = z.object({
  name: z.string().catch(''),
  area: field(areaNameSchema.optional()),
  exitDelay: delay,
  entryDelay: delay,
  keySwitch: referenceSchema,
});

const LOOKS: Record<AreaMode, Pick<Status, 'fill' | 'shape'>> = {
  disarmed: { fill: 'grey', shape: 'ring' },
  arming: { fill: 'yellow', shape: 'ring' },
  armed: { fill: 'green', shape: 'dot' },
  entry: { fill: 'red', shape: 'ring' },
};

function statusOf({ state = 'armed', hasAlarmNode }: Partial<AreaSummary> = {}): Status {
  if (state === 'armed' && !hasAlarmNode) return { fill: 'yellow', shape: 'dot', text: STATUS.unguarded() };
  return { ...LOOKS[state], text: STATUS[state]() };
}

type Settings = z.infer<typeof settingsSchema>;

function areaOf(settings: Settings): string {
  const named = settings.area ?? areaNameSchema.safeParse(settings.name).data;
  if (!named) throw new GeviError('BAD_SETTINGS', TEXTS.noName());
  if (named === ANY_AREA) refuseRules(settings);
  return named;
}

const settingsChecks = (settings: Settings, site: Site): Check[] => [
  () => areaOf(settings),
  deviceCheck(site, 'contact', settings.keySwitch),
];

export function start(host: NodeHost): void {
  const settings = host.settings(settingsSchema);
  const [area, { keySwitch }] = [areaOf(settings), settings];
  if (area === ANY_AREA) {
    commandAnyArea(host);
    return;
  }
  let isReady = false;
  let shown: AreaSummary | undefined;
  const showStatus = (): void => {
    if (!isReady) return;
    const link = server.site.link.state;
    shown = areas.summary(area);
    // Without the link it hears no door, and must not look as if it guarded any.
    const isDeaf = link !== 'connected';
    host.status.showSteady(isDeaf ? LINK_STATUS[link] : statusOf(shown), isDeaf);
  };
  const server = host.useServer(showStatus);
  const { areas } = server.control;
  const rules = { exitMs: Math.round(settings.exitDelay * 1000), entryMs: Math.round(settings.entryDelay * 1000) };
  const isKeySwitch = (contact: number): boolean =>
    keySwitch !== undefined && server.site.inventory.refersTo('contact', keySwitch, contact);
  areas.define(area, host.node.id, { ...rules, isKeySwitch });
  host.onClose(() => void areas.users.delete(host.node.id));

  /** While its command is carried out. */
  let input: { msg: Msg; send: (msg: Msg) => void } | undefined;
  const onChange = ({ name, state, by, reason, until }: AreaChange): void => {
    const msg: Msg = {
      ...(input && host.RED.util.cloneMessage(input.msg)),
      topic: name,
      payload: state !== 'disarmed',
    };
    annotate(msg, { server: server.name, area: name, state, by, reason: reason ?? null, until });
    showStatus();
    if (input) input.send(msg);
    else host.send(msg);
  };
  host.keep(area, onChange, (tell) => {
    const onTransition = (change: AreaChange): void => {
      if (change.name === areas.summary(area)?.name) tell((receive) => receive(change));
    };
    areas.on('transition', onTransition);
    return { isPassive: true, close: () => areas.off('transition', onTransition) };
  });

  const readKeySwitch = keySwitch === undefined ? undefined : followKeySwitch(host, server, area, keySwitch);
  const checkKeySwitch = (): void => {
    const contact = areas.doubtLostKey(area);
    if (contact !== undefined) host.node.warn(inWords(TEXTS.lostKeySwitch({ name: quoted(area), contact })));
  };
  host.prepare(() => {
    isReady = true;
    showStatus();
    // A deploy may change only the alarm nodes.
    const onListed = (): void => {
      if (areas.summary(area)?.hasAlarmNode !== shown?.hasAlarmNode) showStatus();
    };
    areas.on('listed', onListed);
    host.onClose(() => void areas.off('listed', onListed));
    const adoptKeySwitch = readKeySwitch?.();
    host.catchUp(server, () => {
      const { exitMs = 0, entryMs = 0 } = areas.rules(area) ?? {};
      if (exitMs < rules.exitMs || entryMs < rules.entryMs) host.warnOnce(TEXTS.otherDelays({ name: quoted(area) }));
      adoptKeySwitch?.();
      checkKeySwitch();
      // A changed file starts the nodes again, but a new listing does not.
      const { inventory } = server.site;
      inventory.on('listed', checkKeySwitch);
      host.onClose(() => void inventory.off('listed', checkKeySwitch));
    });
  });
  host.checkNames(settingsChecks(settings, server.site));

  const front = frontOf(host);
  host.onInput((msg, send) => {
    const topic: unknown = msg.topic;
    const sender = `msg ${typeof topic === 'string' || typeof topic === 'number' ? topic : ''}`;
    const request = { ...readArea(msg.payload, area, sender, front), isHeard: isFromServer(msg) };
    input = { msg, send };
    try {
      carryOutArea(server.control, request, host.causeOf(msg));
    } finally {
      input = undefined;
    }
    return undefined;
  });
}

export const checksOf = checksFor(settingsSchema, settingsChecks);
