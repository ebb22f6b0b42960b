import { GeviError } from '../../common/errors';
import { DeviceSet, expandRanges } from '../../inventory/device-list';
import type { Inventory, Reference } from '../../inventory/inventory';
import type { Site } from '../../site/site';
import type { KeyDetails } from '../alarms/state';

/** The settings of an alarm node that decide how a value is read. */
interface AlarmInputs {
  invert: boolean;
  perTopic: boolean;
  contacts: readonly Reference[];
  cameras: readonly Reference[];
}

/** The keys that an alarm node serves: the numbers of its contacts, and with `perTopic` any text. */
export class AlarmKeys {
  readonly contacts: DeviceSet | undefined;
  readonly isKeyed: boolean;
  private readonly inventory: Inventory;

  constructor(
    readonly settings: AlarmInputs,
    private readonly site: Pick<Site, 'inventory' | 'inventoryProblems'>,
  ) {
    const inventory = (this.inventory = site.inventory);
    this.contacts = settings.contacts.length > 0 ? new DeviceSet(inventory, 'contact', settings.contacts) : undefined;
    this.isKeyed = settings.perTopic || this.contacts !== undefined;
  }

  /** While the inventory is broken, a running alarm cannot be told from one that the node serves no longer. */
  get isInDoubt(): boolean {
    const names = expandRanges(this.inventory, 'contact', this.settings.contacts).filter(
      (contact) => typeof contact === 'string',
    );
    return (
      (this.contacts !== undefined && this.site.inventoryProblems.some((problem) => problem instanceof GeviError)) ||
      names.some((name) => name !== '*' && !this.inventory.knows('contact', name))
    );
  }

  /** A contact may go by its name. */
  keyFor(given: string): string {
    const contact = /^\d{1,10}$/.test(given) ? Number(given) : this.inventory.findNumber('contact', given);
    return contact !== undefined && this.contacts?.has(contact) ? String(contact) : given;
  }

  detailsOf(key: string): KeyDetails | undefined {
    if (!/^\d{1,10}$/.test(key) || !this.contacts?.has(Number(key)))
      return this.settings.perTopic ? { name: key } : undefined;
    const { name, camera, preset } = this.inventory.device('contact', Number(key)) ?? {};
    return { name: name || `Contact ${key}`, ...(camera !== undefined && { cameras: [camera], preset }) };
  }

  /** The listed contacts that have no camera in the inventory. */
  get contactsWithoutCamera(): number[] {
    const listed = this.inventory.list('contact').map(({ number }) => number);
    const named = expandRanges(this.inventory, 'contact', this.settings.contacts).filter(
      (contact) => typeof contact === 'number',
    );
    return [...new Set([...named, ...listed])].filter(
      (number) => this.contacts?.has(number) && this.inventory.device('contact', number)?.camera === undefined,
    );
  }
}
