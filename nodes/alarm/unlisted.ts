// An alarm node's numbers, held against the inventory. Those that it lacks are used all the same.
import type { DeviceKind } from '../../src/actions/device-kinds';
import { kindWord } from '../../src/actions/device-words';
import { GeviError, unlessRefused } from '../../src/common/errors';
import type { Message } from '../../src/common/messages';
import { someOf } from '../../src/common/wording';
import { expandRanges } from '../../src/inventory/device-list';
import type { Reference } from '../../src/inventory/inventory';
import { TEXTS as INVENTORY } from '../../src/inventory/texts';
import { lackedBy } from '../../src/inventory/unlisted';
import type { Site } from '../../src/site/site';
import type { NodeHost } from '../common/node-host';
import type { Settings } from './settings';
import { STATUS, TEXTS } from './texts';

/** A name that is unknown and a range that is wrong have errors of their own. */
function unlistedOf(site: Site, kind: DeviceKind, given: Reference[]): { numbers: number[]; isAll: boolean } {
  const references = new Set(given.includes('*') ? [] : unlessRefused(() => expandRanges(site.inventory, kind, given)));
  const numbers = [...references].filter((each) => typeof each === 'number').filter(lackedBy(site.files.lists, kind));
  return { numbers, isAll: numbers.length > 0 && numbers.length === references.size };
}

/** Where the inventory lists contacts, but none of the node's. */
export function noContactListed({ contacts }: Settings, site: Site): GeviError | undefined {
  const { numbers, isAll } = unlistedOf(site, 'contact', contacts);
  return isAll ? new GeviError('BAD_SETTINGS', TEXTS.noContactListed({ contacts: someOf(numbers) })) : undefined;
}

/** Looks again when the link lists its devices. A changed file restarts the node. */
export class UnlistedDevices {
  /** Set while the node counts as not working. */
  private endProblem: (() => void) | undefined;

  constructor(
    private readonly host: NodeHost,
    private readonly settings: Settings,
    private readonly site: Site,
    onChange: () => void,
  ) {
    this.check();
    host.onClose(
      site.onListed(() => {
        if (host.hasStaleServer) return;
        this.check();
        onChange();
      }),
    );
  }

  /** For the status. */
  get mistake(): Message | undefined {
    return this.endProblem && STATUS.unknownContacts();
  }

  private check(): void {
    const { host, settings, site } = this;
    const error = noContactListed(settings, site);
    if (!error) {
      this.endProblem?.();
      this.endProblem = undefined;
    } else if (!this.endProblem) {
      this.endProblem = host.noteProblem(error);
      host.logMistake(error);
    }
    // Not the outputs: a list of doors need not have the sirens.
    for (const kind of ['contact', 'camera', 'monitor'] as const) {
      const { numbers } = unlistedOf(site, kind, settings[`${kind}s`]);
      if (numbers.length > 0 && !(kind === 'contact' && error))
        host.warnOfSetting(INVENTORY.unlistedDevices({ kinds: kindWord(kind, 2), numbers: someOf(numbers) }));
    }
  }
}
