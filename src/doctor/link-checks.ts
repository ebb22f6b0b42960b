import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Dialect } from '../actions/format';
import type { ActionLine } from '../actions/types';
import { messageOf } from '../common/errors';
import { plural } from '../common/wording';
import { GatewayLink } from '../links/gateway/gateway-link';
import type { Link } from '../links/link';
import { SdkLink } from '../links/sdk-bridge/sdk-link';
import { checkActions } from './action-checks';
import type { Finding, Report } from './report';

const ACTIONS_KEPT = 5000;

function checkBindings({ client }: SdkLink): Finding[] {
  const bindings = Object.entries(client.bindings).map(([topic, bound]): Finding =>
    typeof bound === 'string'
      ? { topic, level: 'note', text: `Not bound: ${bound}.` }
      : { topic, level: 'ok', text: `Bound to ${bound.method.definition.path}.` },
  );
  return [...client.problems.map((text): Finding => ({ topic: 'Proto file', level: 'problem', text })), ...bindings];
}

async function attempt(topic: string, check: () => Promise<string>): Promise<Finding> {
  return check().then(
    (text) => ({ topic, level: 'ok', text }),
    (error: unknown) => ({ topic, level: 'problem', text: messageOf(error) }),
  );
}

async function checkServices(link: Link): Promise<Finding[]> {
  const devices = await attempt('Devices', async () => {
    const { cameras = [], monitors = [] } = (await link.listDevices?.()) ?? {};
    return `It lists ${plural(cameras.length, 'camera')} and ${plural(monitors.length, 'monitor')}.`;
  });
  if (!(link instanceof GatewayLink)) return [devices];
  const access = await attempt('Access', async () => {
    const { role, hasSetup } = await link.gateway.describe();
    return `The role is ${role}. The gateway has ${hasSetup ? 'a' : 'no'} setup file.`;
  });
  return [access, devices];
}

/** The doctor's checks for every transport but telnet. It opens and closes the link, and changes nothing. */
export async function examineLink(link: Link, dialect: Dialect, listenMs: number): Promise<Report> {
  const bindings = link instanceof SdkLink ? checkBindings(link) : [];
  const heard: ActionLine[] = [];
  link.on('action', (action) => heard.length < ACTIONS_KEPT && heard.push(action));
  link.open();
  try {
    if (link.state === 'connecting') await once(link, 'state');
    if (link.state !== 'connected') {
      return {
        verdict: 'no-link',
        findings: [{ topic: 'Connection', level: 'problem', text: `No link: ${link.problem ?? ''}.` }, ...bindings],
      };
    }
    const [services] = await Promise.all([checkServices(link), sleep(listenMs)]);
    return {
      verdict: 'ok',
      findings: [
        { topic: 'Connection', level: 'ok', text: 'Connected.' },
        ...bindings,
        ...services,
        ...checkActions(heard, dialect),
      ],
    };
  } finally {
    await link.close();
  }
}
