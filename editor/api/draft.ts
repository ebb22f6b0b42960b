import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { GeviError } from '../../src/common/errors';
import { isBlank } from '../../src/common/validation';
import { Site } from '../../src/site/site';
import { secretsFor } from '../../nodes/common/secrets';
import { findServerNode, workingFolder } from '../../nodes/common/server-node';
import type { Draft } from './api-types';

export const draftSchema: z.ZodType<Draft> = z.object({
  id: z.string().default(''),
  config: z.record(z.string(), z.unknown()).default({}),
  token: z.string().optional(),
  usesStoredToken: z.boolean().default(false),
});

/** Everything that decides who receives the token. */
const DESTINATION = ['transport', 'host', 'port', 'eventsUrl', 'tls'];

const comparable = (value: unknown): string =>
  isBlank(value) ? '' : JSON.stringify(typeof value === 'number' ? String(value) : value);

function withVariables(RED: NodeAPI, { id, config }: Draft): Draft['config'] {
  const resolve = (value: unknown): unknown => {
    const name = typeof value === 'string' ? /^\$\{(\S+)\}$/.exec(value)?.[1] : undefined;
    const node = findServerNode(RED, id);
    if (name === undefined) return value;
    return (node ? (RED.util.evaluateNodeProperty(name, 'env', node, {}) as unknown) : process.env[name]) || value;
  };
  return Object.fromEntries(Object.entries(config).map(([key, value]) => [key, resolve(value)]));
}

function tokenFor(RED: NodeAPI, draft: Draft, config: Draft['config']): unknown {
  const deployed = findServerNode(RED, draft.id);
  if (draft.token || !draft.usesStoredToken || !deployed || config.transport !== 'bridge') return draft.token;
  if (DESTINATION.every((key) => comparable(config[key]) === comparable(deployed.config[key]))) {
    return (deployed.credentials as { token?: unknown } | undefined)?.token;
  }
  throw new GeviError(
    'FORBIDDEN',
    'The stored token goes only to the gateway that it was stored for. Enter the token again.',
  );
}

/** Runs `work` on a site of its own, which is closed afterwards and writes no audit file. */
export async function withDraftSite<T>(
  RED: NodeAPI,
  draft: Draft,
  work: (site: Site, config: object) => T | Promise<T>,
): Promise<T> {
  const config: Draft['config'] = { ...withVariables(RED, draft), auditFile: '' };
  const site = new Site(config, workingFolder(RED), secretsFor(RED, config, tokenFor(RED, draft, config)));
  try {
    return await work(site, config);
  } finally {
    await site.close();
  }
}
