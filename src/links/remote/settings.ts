import type { ConnectionOptions } from 'node:tls';
import { z } from 'zod';
import { GeviError } from '../../common/errors';
import { issue } from '../../common/issues';
import { field, listOf, numeric, validate } from '../../common/validation';
import { hostSchema, portSchema } from '../address';
import { GRPC_PORT } from '../defaults';
import { heartbeatSchema, readCommonSettings, type CommonSettings } from '../settings';
import { TEXTS as LINK_TEXTS } from '../texts';
import { TEXTS } from './texts';

/** What does not stand in a flow file. */
export interface Secrets {
  token?: string;
  tls?: ConnectionOptions;
}

function isPlainWebSocketUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  return (
    url !== undefined && /^wss?:$/.test(url.protocol) && url.username + url.password + url.search + url.hash === ''
  );
}

export const eventsUrlSchema = field(
  z.string().trim().refine(isPlainWebSocketUrl, issue(TEXTS.expectedEventsUrl())).optional(),
);

const remoteSchema = z.object({
  host: field(hostSchema.default('127.0.0.1')),
  port: numeric(portSchema.default(GRPC_PORT)),
  eventsUrl: eventsUrlSchema,
  /** Filters that the gateway applies; empty is all. */
  hearActions: field(z.string().trim().default('')),
  hearCameras: listOf(numeric(z.int32(issue(TEXTS.expectedCameras())))),
  /** Of the SDK bridge. */
  heartbeat: heartbeatSchema,
  /** Lines of `operation=Method` or `operation.value=field`. */
  bindings: field(z.string().default('')),
});

export type RemoteSettings = CommonSettings & z.infer<typeof remoteSchema>;

export function readRemoteSettings(config: unknown, { token, tls }: Secrets): RemoteSettings {
  const settings = {
    ...readCommonSettings(config),
    ...validate(remoteSchema, config, 'BAD_SETTINGS', LINK_TEXTS.serverSettings()),
  };
  if (settings.transport !== 'bridge') return settings;
  if (tls && settings.eventsUrl?.toLowerCase().startsWith('ws:'))
    throw new GeviError('BAD_SETTINGS', TEXTS.plainEventsUrl());
  if (token !== undefined && !/^[!-~]+$/.test(token)) throw new GeviError('BAD_SETTINGS', TEXTS.malformedToken());
  return settings;
}
