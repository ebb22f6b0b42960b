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
    const contact = this.contactNamed(given);
    return contact !== undefined && this.contacts?.has(contact) ? String(contact) : given;
  }

  /** A key that names a contact takes its row, whether or not the node listens to that contact. */
  detailsOf(key: string): (KeyDetails & { instruction?: string }) | undefined {
    const contact = this.contactNamed(key);
    const isListed = contact !== undefined && String(contact) === key && this.contacts?.has(contact) === true;
    if (!isListed && !this.settings.perTopic) return undefined;
    const row = contact === undefined ? undefined : this.inventory.device('contact', contact);
    const { camera, cameras = camera === undefined ? undefined : [camera], preset, instruction } = row ?? {};
    const name = isListed ? row?.name || `Contact ${key}` : key;
    return { name, ...(cameras && { cameras: [...cameras], preset }), ...(instruction && { instruction }) };
  }

  /** Whether the contact is off while its alarm's cause lasts. Its row counts before the node's setting. It may be unknown. */
  isInverted(contact: number): boolean | undefined {
    return this.inventory.isInverted(contact, this.settings.invert);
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

  private contactNamed(key: string): number | undefined {
    return /^\d{1,10}$/.test(key) ? Number(key) : this.inventory.findNumber('contact', key);
  }
}
