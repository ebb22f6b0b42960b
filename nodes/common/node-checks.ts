// What a node would find wrong on deploy, for the editor to show before.
import type { z } from 'zod';
import type { DeviceKind } from '../../src/actions/device-kinds';
import { GeviError } from '../../src/common/errors';
import { setting } from '../../src/common/messages';
import { MASK } from '../../src/common/secrets';
import { validate } from '../../src/common/validation';
import { DeviceSet } from '../../src/inventory/device-list';
import type { Reference } from '../../src/inventory/inventory';
import type { Site } from '../../src/site/site';
import type { Check, ChecksOf, VideoOf } from '../../host/node-checks';
import { SUBJECTS } from '../../src/common/texts';
import { TEXTS } from './texts';

export function checksFor<T>(
  schema: z.ZodType<T>,
  checksOf: (settings: T, site: Site, videoOf?: VideoOf) => Check[],
): ChecksOf {
  return (config, site, videoOf) =>
    checksOf(validate(schema, config, 'BAD_SETTINGS', SUBJECTS.nodeSettings()), site, videoOf);
}

export function deviceCheck({ inventory }: Site, kind: DeviceKind, reference: Reference | undefined): Check {
  return () => inventory.numberOf(kind, reference ?? 0);
}

export function listChecks({ inventory }: Site, kind: DeviceKind, references: readonly Reference[]): Check[] {
  return new DeviceSet(inventory, kind, references).nameChecks;
}

/** For a node that sends more than switches. */
export function transportCheck({ link }: Site): Check {
  return () => {
    if (!link.capabilities.anyAction)
      throw new GeviError('NOT_SUPPORTED', TEXTS.onlySwitches({ setting: setting('transport') }));
  };
}

/** The editor masks a password in action text that it takes apart. */
export function refuseMask(params: unknown): void {
  if (JSON.stringify(params).includes(`"${MASK}"`)) throw new GeviError('BAD_SETTINGS', TEXTS.maskedPassword());
}
