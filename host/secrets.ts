import type { ConnectionOptions } from 'node:tls';
import type { Node, NodeAPI } from 'node-red';
import { GeviError } from '../src/common/errors';
import { isBlank } from '../src/common/validation';
import { refuseUnsetVariable } from '../src/common/variables';
import type { Secrets } from '../src/links/remote/settings';
import type { Login } from '../src/video/login';
import { readVideoSettings, type VideoSettings } from '../src/video/settings';
import { workingFolder, type ServerCredentials } from './server-node';

interface TlsConfigNode extends Node {
  valid?: boolean;
  addTLSOptions?(options: ConnectionOptions): ConnectionOptions;
}

/** A TLS node that is chosen but unusable never means plain text. */
export function tlsOptionsOf(RED: NodeAPI, id: unknown): ConnectionOptions | undefined {
  if (typeof id !== 'string' || id === '') return undefined;
  const node = RED.nodes.getNode(id) as TlsConfigNode | null | undefined;
  if (!node?.addTLSOptions || node.valid === false)
    throw new GeviError(
      'BAD_SETTINGS',
      'The TLS configuration is not deployed, or its files cannot be read. Check it and deploy.',
    );
  return node.addTLSOptions({});
}

export function loginOf(user: unknown, password: unknown, what: string): Login | undefined {
  refuseUnsetVariable(user, `the ${what} user`);
  refuseUnsetVariable(password, `the ${what} password`);
  if (isBlank(user) && isBlank(password)) return undefined;
  return { user: typeof user === 'string' ? user.trim() : '', password: typeof password === 'string' ? password : '' };
}

/** Token and TLS belong to the gateway alone. */
export function secretsFor(
  RED: NodeAPI,
  { transport, tls }: { transport?: unknown; tls?: unknown },
  token: unknown,
): Secrets {
  if (typeof transport !== 'string' || transport.trim().toLowerCase() !== 'bridge') return {};
  refuseUnsetVariable(token, 'the token');
  return {
    token: typeof token === 'string' && !isBlank(token) ? token.trim() : undefined,
    tls: tlsOptionsOf(RED, tls),
  };
}

export function videoSettingsFor(
  RED: NodeAPI,
  config: Record<string, unknown>,
  { videoUser, videoPassword }: Partial<ServerCredentials>,
): VideoSettings {
  const secrets = { login: loginOf(videoUser, videoPassword, 'video'), tls: tlsOptionsOf(RED, config.videoTls) };
  return readVideoSettings(config, workingFolder(RED), secrets);
}
