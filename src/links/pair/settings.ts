import { z } from 'zod';
import { GeviError } from '../../common/errors';
import { setting } from '../../common/messages';
import { amount, choice, EXPECTED_SECONDS, field, numeric, validate } from '../../common/validation';
import { hostSchema, portSchema } from '../address';
import { eventsUrlSchema } from '../remote/settings';
import { readCommonSettings } from '../settings';
import { TEXTS as LINK_TEXTS } from '../texts';
import { TEXTS } from './texts';

const pairSchema = z.object({
  standbyHost: field(hostSchema.optional()),
  /** By default the primary's. */
  standbyPort: numeric(portSchema.optional()),
  standbyEventsUrl: eventsUrlSchema,
  sendTo: field(choice(['active', 'both']).default('active')),
  /** Seconds for which the primary must be up before it is in charge again. */
  failbackAfter: amount(z.number(EXPECTED_SECONDS).min(0).max(86_400).default(30), 's'),
});

export const PAIR_SETTING_NAMES = Object.keys(pairSchema.shape);

export interface PairSettings extends Pick<z.infer<typeof pairSchema>, 'sendTo' | 'failbackAfter'> {
  replyDeadline: number;
  /** The server's settings with the standby's address in place of the primary's. */
  standbyConfig: object;
}

/** Nothing for a single server. The simulator stands in for a pair as a whole. */
export function readPairSettings(config: unknown): PairSettings | undefined {
  const { transport, replyDeadline } = readCommonSettings(config);
  if (transport === 'simulator') return undefined;
  const primary = config as Record<string, unknown>;
  const { standbyHost, standbyPort, standbyEventsUrl, ...rest } = validate(
    pairSchema,
    config,
    'BAD_SETTINGS',
    LINK_TEXTS.serverSettings(),
  );
  if (standbyHost === undefined) {
    if (standbyPort === undefined) return undefined;
    throw new GeviError(
      'BAD_SETTINGS',
      TEXTS.needsHost({ name: setting('standbyPort'), host: setting('standbyHost') }),
    );
  }
  if (transport === 'sdk-bridge' && primary.eventsUrl && standbyEventsUrl === undefined)
    throw new GeviError('BAD_SETTINGS', TEXTS.needsEventsUrl({ name: setting('standbyEventsUrl') }));
  const address = { host: standbyHost, port: standbyPort ?? primary.port, eventsUrl: standbyEventsUrl };
  return { ...rest, replyDeadline, standbyConfig: { ...primary, ...address } };
}
