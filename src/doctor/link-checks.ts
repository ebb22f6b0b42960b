import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dialect } from '../actions/format';
import type { ActionLine } from '../actions/types';
import { problemOf } from '../common/errors';
import { Message, verbatim } from '../common/messages';
import { GatewayLink } from '../links/gateway/gateway-link';
import type { Link } from '../links/link';
import { SdkLink } from '../links/sdk-bridge/sdk-link';
import { checkActions } from './action-checks';
import type { Finding, Report } from './report';
import { TEXTS, TOPICS } from './texts';

const ACTIONS_KEPT = 5000;
const WARNINGS_KEPT = 10;

function checkBindings({ client }: SdkLink): Finding[] {
  const bindings = Object.entries(client.bindings).map(([operation, bound]): Finding =>
    bound instanceof Message
      ? { topic: verbatim(operation), level: 'note', text: TEXTS.unbound({ reason: bound }) }
      : { topic: verbatim(operation), level: 'ok', text: TEXTS.bound({ method: bound.method.definition.path }) },
  );
  return [
    ...client.problems.map((text): Finding => ({ topic: TOPICS.protoFile(), level: 'problem', text })),
    ...bindings,
  ];
}

async function attempt(topic: Message, check: () => Promise<Message>): Promise<Finding> {
  return check().then(
    (text) => ({ topic, level: 'ok', text }),
    (error: unknown) => ({ topic, level: 'problem', text: problemOf(error) }),
  );
}

async function checkServices(link: Link): Promise<Finding[]> {
  const devices = await attempt(TOPICS.devices(), async () => {
    const { cameras = [], monitors = [] } = (await link.listDevices?.()) ?? {};
    return TEXTS.devices({ cameras: cameras.length, monitors: monitors.length });
  });
  if (!(link instanceof GatewayLink)) return [devices];
  const access = await attempt(TOPICS.access(), async () => {
    const { role, hasSetup } = await link.gateway.describe();
    return TEXTS.role({ role }).and(hasSetup ? TEXTS.hasSetup() : TEXTS.hasNoSetup());
  });
  return [access, devices];
}

/** A gateway tells of its own standby. */
function checkPairBehind({ active, standby }: Link): Finding[] {
  if (!standby) return [];
  const { address, state, problem = '' } = standby;
  const inCharge = active === 'standby' ? TEXTS.standbyInCharge() : TEXTS.primaryInCharge();
  return state === 'connected'
    ? [{ topic: TOPICS.pair(), level: 'ok', text: inCharge.and(TEXTS.spareUp({ address })) }]
    : [{ topic: TOPICS.pair(), level: 'problem', text: inCharge.and(TEXTS.spareDown({ address, problem })) }];
}

/** The doctor's checks for every transport but telnet. It opens and closes the link, and changes nothing. */
export async function examineLink(link: Link, dialect: Dialect, listenMs: number): Promise<Report> {
  const bindings = link instanceof SdkLink ? checkBindings(link) : [];
  const heard: ActionLine[] = [];
  link.on('action', (action) => heard.length < ACTIONS_KEPT && heard.push(action));
  const warnings: Finding[] = [];
  link.on(
    'warning',
    (text) => warnings.length < WARNINGS_KEPT && warnings.push({ topic: TOPICS.access(), level: 'note', text }),
  );
  link.open();
  try {
    if (link.state === 'connecting') await once(link, 'state');
    if (link.state !== 'connected') {
      return {
        verdict: 'no-link',
        findings: [
          { topic: TOPICS.connection(), level: 'problem', text: TEXTS.noLink({ problem: link.problem ?? '' }) },
          ...bindings,
        ],
      };
    }
    const [services] = await Promise.all([checkServices(link), sleep(listenMs)]);
    return {
      verdict: 'ok',
      findings: [
        { topic: TOPICS.connection(), level: 'ok', text: TEXTS.connected() },
        ...bindings,
        ...checkPairBehind(link),
        ...services,
        ...warnings,
        ...checkActions(heard, dialect),
      ],
    };
  } finally {
    await link.close();
  }
}
