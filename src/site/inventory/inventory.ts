import { EventEmitter } from 'node:events';
import type { Names } from '../../actions/format';
import { ROLES, type Role } from '../../actions/roles';
import { BoundedMap } from '../../common/collections';
import type { Camera, DeviceList, Preset } from '../../actions/devices';
import { Directory } from './directory';
import { nameKey, type SiteList } from './types';

const NUMBERS_REMEMBERED = 10_000;
const NOTHING: SiteList = { cameras: [], monitors: [], contacts: [], presets: [] };
const LIST_OF = { camera: 'cameras', monitor: 'monitors', contact: 'contacts' } as const;

export type Reference = number | string;

function perRole<T>(create: (role: Role) => T): Record<Role, T> {
  return Object.fromEntries(ROLES.map((role) => [role, create(role)])) as Record<Role, T>;
}

/** The devices of a site: its CSV, over what the link lists, over the numbers heard in traffic. */
export class Inventory extends EventEmitter<{ listed: [] }> implements Names {
  presets: Preset[];
  private directories: Record<Role, Directory<Camera>>;
  private readonly heard = perRole(() => new BoundedMap<number, true>(NUMBERS_REMEMBERED));
  private readonly online = new BoundedMap<number, boolean>(NUMBERS_REMEMBERED);

  constructor(
    readonly file: SiteList = NOTHING,
    /** What to say of an unknown name. */
    private readonly advice = "Use its number, or list it in the server's inventory file.",
  ) {
    super();
    this.directories = this.mergedWith(NOTHING);
    this.presets = file.presets;
  }

  mergeListing(listing: DeviceList): void {
    this.directories = this.mergedWith(listing);
    this.presets = [...(listing.presets ?? []), ...this.file.presets];
    for (const { number, online } of listing.cameras) if (online !== undefined) this.online.set(number, online);
    this.emit('listed');
  }

  noteHeard(role: Role, number: number): void {
    if (!this.heard[role].has(number)) this.heard[role].set(number, true);
  }

  noteOnline(camera: number, online: boolean): void {
    this.online.set(camera, online);
  }

  /** Cameras may have come and gone while the link was down. */
  forgetOnlineStates(): void {
    this.online.clear();
  }

  isOnline(camera: number): boolean | null {
    return this.online.get(camera) ?? null;
  }

  knows(role: Role, name: string): boolean {
    return this.directories[role].count(name) === 1;
  }

  /** Any number is allowed, listed or not. */
  numberOf(role: Role, reference: Reference): number {
    return typeof reference === 'number' ? reference : this.directories[role].numberOf(reference, this.advice);
  }

  /** Never throws: a name that is unknown or ambiguous was reported on deploy. */
  refersTo(role: Role, reference: Reference, number: number | null): boolean {
    return typeof reference === 'number'
      ? reference === number
      : nameKey(this.nameOf(role, number) ?? '') === nameKey(reference);
  }

  device(role: Role, number: number): Readonly<Camera> | undefined {
    return this.directories[role].byNumber.get(number);
  }

  nameOf(role: Role, number: number | null | undefined): string | null {
    return (typeof number === 'number' && this.device(role, number)?.name) || null;
  }

  list(role: Role): Camera[] {
    const { byNumber } = this.directories[role];
    const unlisted = [...this.heard[role].keys()].filter((number) => !byNumber.has(number));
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

  private mergedWith(listing: DeviceList): Record<Role, Directory<Camera>> {
    return perRole(
      (role) => new Directory<Camera>(role, [...(listing[LIST_OF[role]] ?? []), ...this.file[LIST_OF[role]]]),
    );
  }
}
