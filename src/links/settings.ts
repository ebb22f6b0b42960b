import { z } from 'zod';
import { ARGUMENT_FORMS } from '../actions/format';
import { productSchema } from '../actions/catalog-schema';
import { encodingSchema } from '../common/encodings';
import {
  amount,
  choice,
  EXPECTED_MILLISECONDS,
  EXPECTED_SECONDS,
  field,
  numeric,
  validate,
} from '../common/validation';
import { hostSchema, portSchema } from './address';
import { DEFAULT_PORTS, TRANSPORTS } from './defaults';
import { replyPatternSchema } from './telnet/reply-format';
import { terminatorSchema } from './telnet/terminator';
import { TEXTS } from './texts';

const commonSchema = z.object({
  product: field(productSchema.default('gevisoft')),
  transport: field(choice(TRANSPORTS).default('telnet')),
  argumentForm: field(choice(ARGUMENT_FORMS).default('auto')),
  /** Milliseconds. */
  replyDeadline: amount(z.number(EXPECTED_MILLISECONDS).min(10).max(600_000).default(2000), 'ms'),
});

/** Seconds; 0 is off. */
export const heartbeatSchema = amount(z.number(EXPECTED_SECONDS).min(0).max(86_400).default(0), 's');

const telnetSchema = z.object({
  host: field(hostSchema.default('127.0.0.1')),
  port: numeric(portSchema.optional()),
  terminator: terminatorSchema,
  encoding: field(encodingSchema.default('windows-1252')),
  replyMode: field(choice(['auto', 'required', 'none']).default('auto')),
  replyPattern: field(replyPatternSchema.optional()),
  heartbeat: heartbeatSchema,
});

export type CommonSettings = z.infer<typeof commonSchema>;
export type TelnetSettings = CommonSettings & z.infer<typeof telnetSchema> & { port: number };
export type ReplyMode = TelnetSettings['replyMode'];

export const TELNET_SETTING_NAMES = [...Object.keys(commonSchema.shape), ...Object.keys(telnetSchema.shape)];

const SUBJECT = TEXTS.serverSettings();

export function readCommonSettings(config: unknown): CommonSettings {
  return validate(commonSchema, config, 'BAD_SETTINGS', SUBJECT);
}

export function readTelnetSettings(config: unknown): TelnetSettings {
  const common = readCommonSettings(config);
  const telnet = validate(telnetSchema, config, 'BAD_SETTINGS', SUBJECT);
  return { ...common, ...telnet, port: telnet.port ?? DEFAULT_PORTS[common.product] };
}
