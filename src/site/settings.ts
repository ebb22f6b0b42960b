import { resolve } from 'node:path';
import { z } from 'zod';
import type { ContactStates } from '../actions/contacts';
import { encodingSchema, type Encoding } from '../common/encodings';
import { issue } from '../common/issues';
import { amount, EXPECTED_SECONDS, field, isBlank, validate } from '../common/validation';
import { hostSchema } from '../links/address';
import { readCommonSettings, type CommonSettings } from '../links/settings';
import { pathSchema } from '../files/read-file';
import { TEXTS } from './texts';

export const timeZoneSchema = z
  .string()
  .trim()
  .refine((timeZone) => {
    try {
      return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
    } catch {
      return false;
    }
  }, issue(TEXTS.expectedTimeZone()));

const TWO_STATES = issue(TEXTS.expectedTwoStates());
const HOST_AND_PORT = issue(TEXTS.expectedHostAndPort());
const contactState = z.string(TWO_STATES).regex(/^\w+$/, TWO_STATES);

function schemaFor(folder: string): z.ZodType<OwnSettings> {
  const file = field(pathSchema.transform((path) => resolve(folder, path)).optional());
  return z.object({
    name: z.string().trim().catch(''),
    catalogFile: file,
    setupFile: file,
    inventoryFile: file,
    inventoryEncoding: field(encodingSchema.optional()),
    setupEncoding: field(encodingSchema.optional()),
    auditFile: file,
    protoDir: file,
    ptzFullSpeed: amount(z.int().min(1).default(255)),
    settleTime: amount(z.number().min(0).max(60_000).default(2000), 'ms'),
    staleAfter: amount(z.number(EXPECTED_SECONDS).min(1).default(3600), 's'),
    journalDays: amount(z.number().min(0).max(36_500).default(400), 'd'),
    contactStates: z.preprocess(
      (value) => (isBlank(value) ? '0,1' : String(value)).split(',').map((state) => state.trim()),
      z
        .tuple([contactState, contactState], TWO_STATES)
        .refine(([off, on]) => off.toLowerCase() !== on.toLowerCase(), TWO_STATES),
    ),
    host: hostSchema.catch('127.0.0.1'),
    rtspHost: field(
      z
        .string()
        .trim()
        .regex(/^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i, HOST_AND_PORT)
        .optional(),
    ),
    rtspTimeZone: field(timeZoneSchema.optional()),
  });
}

interface OwnSettings {
  name: string;
  catalogFile?: string;
  setupFile?: string;
  inventoryFile?: string;
  /** For files that are not Unicode, in place of a guess. */
  inventoryEncoding?: Encoding;
  setupEncoding?: Encoding;
  auditFile?: string;
  protoDir?: string;
  /** The wire's value for a PTZ speed of 100. Unconfirmed. */
  ptzFullSpeed: number;
  /** The ms that a camera needs to reach a preset. */
  settleTime: number;
  /** Seconds after which a saved record counts as stale. */
  staleAfter: number;
  /** How long the journal is kept. 0 is off. */
  journalDays: number;
  contactStates: ContactStates;
  host: string;
  rtspHost?: string;
  rtspTimeZone?: string;
}

export type SiteSettings = CommonSettings & OwnSettings;

/** Making a schema costs far more than using it, and all sites have the same folder. */
let last: { folder: string; schema: z.ZodType<OwnSettings> } | undefined;

export function readSiteSettings(config: unknown, folder: string): SiteSettings {
  if (last?.folder !== folder) last = { folder, schema: schemaFor(folder) };
  return {
    ...readCommonSettings(config),
    ...validate(last.schema, config, 'BAD_SETTINGS', TEXTS.serverSettings()),
  };
}
