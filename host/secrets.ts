import type { ConnectionOptions } from 'node:tls';
import type { Node, NodeAPI } from 'node-red';
import { GeviError } from '../src/common/errors';
import type { Message } from '../src/common/messages';
import { TEXTS as COMMON } from '../src/common/texts';
import { isBlank } from '../src/common/validation';
import { refuseUnsetVariable } from '../src/common/variables';
import type { Secrets } from '../src/links/remote/settings';
import type { Login } from '../src/video/login';
import { readVideoSettings, type VideoSettings } from '../src/video/settings';
import { workingFolder, type ServerCredentials } from './server-node';
import { SECRET_SUBJECTS, TEXTS } from './texts';

interface TlsConfigNode extends Node {
  valid?: boolean;
  addTLSOptions?(options: ConnectionOptions): ConnectionOptions;
}

/** A TLS node that is chosen but unusable never means plain text. */
export function tlsOptionsOf(RED: NodeAPI, id: unknown): ConnectionOptions | undefined {
  if (!id) return undefined;
  const node = typeof id === 'string' ? (RED.nodes.getNode(id) as TlsConfigNode | null | undefined) : undefined;
  if (!node?.addTLSOptions || node.valid === false) throw new GeviError('BAD_SETTINGS', TEXTS.tlsUnusable());
  return node.addTLSOptions({});
}

/** A number, as a typed environment variable gives it, counts as its digits. */
function secretText(value: unknown, subject: Message): string {
  refuseUnsetVariable(value, subject);
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  if (isBlank(value)) return '';
  throw new GeviError('BAD_SETTINGS', COMMON.check({ subject, problem: TEXTS.secretNoText() }));
}

const LOGIN_SUBJECTS = {
  video: { user: SECRET_SUBJECTS.videoUser(), password: SECRET_SUBJECTS.videoPassword() },
  MQTT: { user: SECRET_SUBJECTS.mqttUser(), password: SECRET_SUBJECTS.mqttPassword() },
};

export function loginOf(user: unknown, password: unknown, purpose: keyof typeof LOGIN_SUBJECTS): Login | undefined {
  const subjects = LOGIN_SUBJECTS[purpose];
  const login = { user: secretText(user, subjects.user).trim(), password: secretText(password, subjects.password) };
  return isBlank(user) && isBlank(password) ? undefined : login;
}

/** Token and TLS belong to the gateway alone. */
export function secretsFor(
  RED: NodeAPI,
  { transport, tls }: { transport?: unknown; tls?: unknown },
  token: unknown,
): Secrets {
  if (typeof transport !== 'string' || transport.trim().toLowerCase() !== 'bridge') return {};
  return {
    token: secretText(token, SECRET_SUBJECTS.token()).trim() || undefined,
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
