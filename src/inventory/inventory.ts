import { EventEmitter } from 'node:events';
import type { Names } from '../actions/format';
import { DEVICE_KINDS, type DeviceKind } from '../actions/device-kinds';
import { BoundedMap } from '../common/collections';
import type { Message } from '../common/messages';
import { excerpt } from '../common/wording';
import type { Camera, Contact, Device, DeviceList, Monitor, Preset } from '../actions/devices';
import { Directory, nameKey, type SiteList } from './directory';
import type { SnapshotAddresses } from './snapshots';
import { TEXTS } from './texts';

const NUMBERS_REMEMBERED = 10_000;
const NOTHING: SiteList = { cameras: [], monitors: [], contacts: [], presets: [] };
const LIST_OF = { camera: 'cameras', monitor: 'monitors', contact: 'contacts' } as const;

export type Reference = number | string;

function perKind<T>(create: (kind: DeviceKind) => T): Record<DeviceKind, T> {
  return Object.fromEntries(DEVICE_KINDS.map((kind) => [kind, create(kind)])) as Record<DeviceKind, T>;
}

/** The devices of a site: its CSV, over what the link lists, over the numbers heard in traffic. */
export class Inventory extends EventEmitter<{ listed: [listing: DeviceList] }> implements Names {
  presets: Preset[];
  hasListing = false;
  snapshots: SnapshotAddresses = new Map();
  /** What the link has listed. */
  listing: DeviceList = NOTHING;
  /** The contacts that have an `invert`, as the file last said. It is saved, for a start with a broken file. */
  polarities: ReadonlyMap<number, boolean> | undefined;
  /** Likewise their names, so that sirens and key switches are found. Frozen, so that saving writes each only once. */
  contactNames: readonly Readonly<Device>[] | undefined;
  private isUnreadable = false;
  private directories: Record<DeviceKind, Directory<Camera>>;
  private readonly heard = perKind(() => new BoundedMap<number, true>(NUMBERS_REMEMBERED));

  constructor(
    public file: SiteList = NOTHING,
    /** What to say of an unknown name. */
    private advice: Message = TEXTS.useNumberOrList(),
  ) {
    super();
    // Each area node listens.
    this.setMaxListeners(0);
    this.directories = this.mergedWith(NOTHING);
    this.presets = file.presets;
  }

  mergeListing(listing: DeviceList): void {
    this.listing = listing;
    this.hasListing = true;
    this.merge();
    this.emit('listed', listing);
  }

  /** For a file that has changed. What the link has listed and heard stays. `advice` comes with one that cannot be read. */
  replaceFile(file: { list?: SiteList; snapshots?: SnapshotAddresses; advice?: Message }): void {
    this.file = file.list ?? NOTHING;
    this.snapshots = file.snapshots ?? new Map();
    this.advice = file.advice ?? TEXTS.useNumberOrList();
    this.isUnreadable = file.advice !== undefined;
    const rows = file.list?.contacts.flatMap(({ number, invert }) =>
      invert === undefined ? [] : [[number, invert] as const],
    );
    if (!this.isUnreadable) {
      this.polarities = rows && new Map(rows);
      this.contactNames = file.list?.contacts.flatMap(({ number, name }) =>
        name ? Object.freeze({ number, name }) : [],
      );
    }
    this.merge();
  }

  restoreContacts(polarities: Iterable<readonly [number, boolean]>, names?: readonly Device[]): void {
    if (!this.isUnreadable) return;
    this.polarities ??= new Map(polarities);
    this.contactNames ??= names;
    this.merge();
  }

  /** `usual` is for a contact whose row does not say. Gives nothing if that cannot be known. */
  isInverted(contact: number, usual = false): boolean | undefined {
    if (!this.isUnreadable) return this.device('contact', contact)?.invert ?? usual;
    return this.polarities && (this.polarities.get(contact) ?? usual);
  }

  noteHeard(kind: DeviceKind, number: number): void {
    if (!this.heard[kind].has(number)) this.heard[kind].set(number, true);
  }

  /** Grows when a new number is heard. */
  get heardCount(): number {
    return DEVICE_KINDS.reduce((sum, kind) => sum + this.heard[kind].size, 0);
  }

  knows(kind: DeviceKind, name: string): boolean {
    return this.directories[kind].count(name) === 1;
  }

  /** Any number is allowed, listed or not. */
  numberOf(kind: DeviceKind, reference: Reference): number {
    return typeof reference === 'number' ? reference : this.directories[kind].numberOf(reference, this.advice);
  }

  /** Like `numberOf`, but gives nothing for a name that is unknown or ambiguous. */
  findNumber(kind: DeviceKind, reference: Reference): number | undefined {
    return typeof reference === 'number' || this.knows(kind, reference) ? this.numberOf(kind, reference) : undefined;
  }

  /** Never throws: a name that is unknown or ambiguous was reported on deploy. */
  refersTo(kind: DeviceKind, reference: Reference, number: number | null): boolean {
    return typeof reference === 'number'
      ? reference === number
      : nameKey(this.nameOf(kind, number) ?? '') === nameKey(reference);
  }

  device(kind: DeviceKind, number: number): Readonly<Camera & Contact & Pick<Monitor, 'defaultCamera'>> | undefined {
    return this.directories[kind].byNumber.get(number);
  }

  /** G-Core's media channel. */
  channelOf(camera: number): number {
    return this.device('camera', camera)?.channel ?? camera;
  }

  nameOf(kind: DeviceKind, number: number | null | undefined): string | null {
    return (typeof number === 'number' && this.device(kind, number)?.name) || null;
  }

  /** Its name, or else its number. */
  labelOf(kind: DeviceKind, number: number): string {
    return this.nameOf(kind, number) ?? String(number);
  }

  /** For a sentence: its number, and its name if it has one. */
  mentionOf(kind: DeviceKind, number: number): string {
    const name = this.nameOf(kind, number);
    return name === null ? String(number) : `${number} (${excerpt(name)})`;
  }

  list(kind: DeviceKind): Camera[] {
    const { byNumber } = this.directories[kind];
    const unlisted = [...this.heard[kind].keys()].filter((number) => !byNumber.has(number));
    return [...byNumber.values(), ...unlisted.map((number) => ({ number, name: '' }))].sort(
      (a, b) => a.number - b.number,
    );
  }

  /** Those of every camera first, so that the camera's own replace them. */
  presetsOf(camera: number | undefined): Preset[] {
    const { presets } = this;
    return [
      ...presets.filter((preset) => preset.camera === undefined),
      ...presets.filter((preset) => camera !== undefined && preset.camera === camera),
    ];
  }

  presetNumber(camera: number, reference: Reference): number {
    if (typeof reference === 'number') return reference;
    const own = new Directory(
      'preset',
      this.presets.filter((preset) => preset.camera === camera),
    );
    return (own.count(reference) > 0 ? own : new Directory('preset', this.presetsOf(camera))).numberOf(
      reference,
      this.advice,
    );
  }

  private merge(): void {
    this.directories = this.mergedWith(this.listing);
    this.presets = [...(this.listing.presets ?? []), ...this.file.presets];
  }

  private mergedWith(listing: DeviceList): Record<DeviceKind, Directory<Camera>> {
    const file = this.isUnreadable ? { ...NOTHING, contacts: this.contactNames ?? [] } : this.file;
    return perKind((kind) => new Directory<Camera>(kind, [...(listing[LIST_OF[kind]] ?? []), ...file[LIST_OF[kind]]]));
  }
}
