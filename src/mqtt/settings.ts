import type { ConnectionOptions } from 'node:tls';
import { z } from 'zod';
import { issue } from '../common/issues';
import { setting, type Message } from '../common/messages';
import { field, flag } from '../common/validation';
import { quoted } from '../common/wording';
import type { Login } from '../video/login';
import { BROKER_TEXTS } from './broker-texts';
import { brokerUrl, isTopicPrefix, usualPrefix } from './broker-url';

const prefix = z
  .string()
  .trim()
  .refine(isTopicPrefix, issue(BROKER_TEXTS.expectedTopic()))
  .transform((text) => text.replace(/\/+$/, ''));

export const mqttSchema = z.object({
  url: field(
    z
      .string()
      .trim()
      .refine((text) => brokerUrl(text), issue(BROKER_TEXTS.expectedUrl()))
      .default('mqtt://127.0.0.1'),
  ),
  prefix: field(prefix.optional()),
  discovery: flag(false),
  discoveryPrefix: field(prefix.default('homeassistant')),
  commands: flag(false),
});

export interface MqttSettings extends Omit<Required<z.infer<typeof mqttSchema>>, 'url'> {
  url: URL;
  login?: Login;
  tls?: ConnectionOptions;
}

export function mqttSettings(
  given: z.infer<typeof mqttSchema>,
  serverName: string,
  secrets: Pick<MqttSettings, 'login' | 'tls'>,
): MqttSettings {
  const url = brokerUrl(given.url, secrets.tls !== undefined) ?? new URL(given.url);
  return { ...given, ...secrets, url, prefix: given.prefix ?? usualPrefix(serverName) };
}

export function unusedSettings({ url: { protocol, pathname } }: MqttSettings): Message[] {
  if (protocol.startsWith('ws') || ['', '/'].includes(pathname)) return [];
  return [BROKER_TEXTS.unusedPath({ path: quoted(pathname), setting: setting('prefix') })];
}
