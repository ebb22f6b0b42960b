import type { Node, NodeAPI } from 'node-red';
import { z } from 'zod';
import { GeviError } from '../../src/common/errors';
import { isBlank } from '../../src/common/validation';
import { Site } from '../../src/site/site';
import type { VideoSettings } from '../../src/video/settings';
import { Video } from '../../src/video/video';
import { unsetVariableIn } from '../../src/common/variables';
import { secretsFor, videoSettingsFor } from '../../host/secrets';
import { credentialsOf, workingFolder } from '../../host/server-node';
import { withUploads } from '../../host/uploads';
import type { Message } from '../../src/common/messages';
import type { Draft } from './api-types';
import { TEXTS } from './texts';

export const draftSchema: z.ZodType<Draft> = z.object({
  id: z.string().default(''),
  config: z.record(z.string(), z.unknown()).default({}),
  token: z.string().optional(),
  usesStoredToken: z.boolean().default(false),
  videoUser: z.string().optional(),
  videoPassword: z.string().optional(),
});

/** Everything that decides who receives a secret. */
const DESTINATIONS = {
  token: ['transport', 'host', 'port', 'eventsUrl', 'standbyHost', 'standbyPort', 'standbyEventsUrl', 'tls'],
  videoPassword: ['host', 'rtspHost', 'snapshotUrl', 'inventoryFile', 'videoTls'],
};

const comparable = (value: unknown): string =>
  isBlank(value) ? '' : JSON.stringify(typeof value === 'number' ? String(value) : value);

/** `${NAME}` as a deploy would fill it in. */
export function withVariable(RED: NodeAPI, id: string, value: unknown): unknown {
  const name = typeof value === 'string' ? /^\$\{(\S+)\}$/.exec(value)?.[1] : undefined;
  if (name === undefined) return value;
  const node = RED.nodes.getNode(id) as Node | null | undefined;
  return (node ? (RED.util.evaluateNodeProperty(name, 'env', node, {}) as unknown) : process.env[name]) || value;
}

export function withVariables(RED: NodeAPI, { id, config }: Pick<Draft, 'id' | 'config'>): Draft['config'] {
  return Object.fromEntries(Object.entries(config).map(([key, value]) => [key, withVariable(RED, id, value)]));
}

type Deployed = Record<'config' | 'credentials', Draft['config']>;

/** A node as it was last deployed, also while it is disabled or the flows are stopped. */
export function deployedNode(RED: NodeAPI, id: string, type: string): Deployed | undefined {
  const running = RED.nodes.getNode(id) as (Node & Partial<Pick<Deployed, 'config'>>) | null | undefined;
  if (running?.type === type && running.config) return { config: running.config, credentials: credentialsOf(running) };
  let config: Draft['config'] | undefined;
  RED.nodes.eachNode((node) => {
    if (node.id === id && node.type === type) config = { ...node };
  });
  if (!config) return undefined;
  const credentials = withVariables(RED, { id, config: { ...RED.nodes.getCredentials(id) } });
  return { config: withVariables(RED, { id, config }), credentials };
}

/** Throws unless the draft would send a stored secret where the deployed node does. */
export function checkDestination(
  keys: string[],
  draft: Draft['config'],
  deployed: Draft['config'],
  problem: Message,
): void {
  if (keys.some((key) => comparable(draft[key]) !== comparable(deployed[key])))
    throw new GeviError('FORBIDDEN', problem);
}

function storedSecret(RED: NodeAPI, id: string, config: Draft['config'], name: keyof typeof DESTINATIONS): unknown {
  const deployed = deployedNode(RED, id, 'gevi-server');
  const secret = deployed?.credentials[name];
  if (deployed && secret)
    checkDestination(
      DESTINATIONS[name],
      config,
      deployed.config,
      name === 'token' ? TEXTS.storedToken() : TEXTS.storedVideoPassword(),
    );
  return secret;
}

function tokenFor(RED: NodeAPI, { id, token, usesStoredToken }: Draft, config: Draft['config']): unknown {
  const isStored = !token && usesStoredToken && config.transport === 'bridge';
  return isStored ? storedSecret(RED, id, config, 'token') : withVariable(RED, id, token);
}

export function draftVideoSettings(RED: NodeAPI, draft: Draft): VideoSettings {
  const config = withVariables(RED, draft);
  return videoSettingsFor(RED, config, {
    videoUser: withVariable(RED, draft.id, draft.videoUser),
    videoPassword:
      withVariable(RED, draft.id, draft.videoPassword) ?? storedSecret(RED, draft.id, config, 'videoPassword'),
  });
}

/** It fetches nothing, so it needs no login. A variable may get its value only with the deploy. */
export function videoToCheck(RED: NodeAPI, site: Site, config: Draft['config']): Video | undefined {
  return unsetVariableIn(config) === undefined ? new Video(site, videoSettingsFor(RED, config, {})) : undefined;
}

/** The draft's files alone. They do not depend on its address, which may be unfinished. */
export function filesOf({ id, config }: Draft, ...properties: string[]): Draft {
  const kept = ['product', 'inventoryEncoding', 'setupEncoding', ...properties].map((name): [string, unknown] => [
    name,
    config[name],
  ]);
  return { id, config: Object.fromEntries(kept), usesStoredToken: false };
}

/** Runs `work` on a site of its own, which is closed afterwards and writes no audit file. */
export async function withDraftSite<T>(
  RED: NodeAPI,
  draft: Draft,
  work: (site: Site, config: Draft['config']) => T | Promise<T>,
): Promise<T> {
  const config: Draft['config'] = { ...withVariables(RED, draft), auditFile: '' };
  const site = new Site(
    withUploads(RED, config),
    workingFolder(RED),
    secretsFor(RED, config, tokenFor(RED, draft, config)),
  );
  try {
    return await work(site, config);
  } finally {
    await site.close();
  }
}
