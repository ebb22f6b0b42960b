import { paramReader } from '../actions/compare';
import { contactReadingOf, type ContactStates } from '../actions/contacts';
import { devicesOfKind, type StateKind } from '../actions/device-kinds';
import { eventRuleFor } from '../actions/events';
import type { ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import { describe } from '../common/wording';
import type { Inventory } from '../inventory/inventory';
import type { LinkState } from '../links/link';
import { redundancyOf } from '../links/pair/redundancy';
import { FINISHED, Motion, motionReadingOf } from './motion';
import type { Routes } from './routes';
import { StateTable, type DeviceState } from './state-table';
import { TEXTS } from './texts';
import type { Traffic } from './traffic';

export const USUAL_OFF_AFTER_MS = 30_000;
/** The link is the only one in its table. */
const LINK = 0;

/** The states of one server's devices, as far as its link has heard. */
export class DeviceStates {
  /** The cameras whose states come over another server's link. */
  readonly recordedElsewhere = new Set<number>();
  private readonly tables = {
    contact: new StateTable(),
    camera: new StateTable(),
    monitor: new StateTable(),
    link: new StateTable(),
  };
  private readonly motionByOffAfter = new Map([[USUAL_OFF_AFTER_MS, new Motion(USUAL_OFF_AFTER_MS)]]);
  /** Of the site with the former link settings, until the link is up. */
  private formerMotion = new Map<number, DeviceState[]>();
  private hasToldOfState = false;

  constructor(
    private readonly traffic: Traffic,
    routes: Routes,
    inventory: Inventory,
    private contactStates: ContactStates,
  ) {
    const { camera: cameras, monitor: monitors } = this.tables;
    traffic.on('effect', (action, { round }) => this.hear(action, round));
    traffic.link.on('state', (state) => this.onLink(state));
    traffic.link.on('standby', () => this.noteLink(traffic.link.state));
    traffic.link.on('gap', () => {
      this.markStale();
      this.onLink(traffic.link.state);
    });
    // Each server of a pair may have monitors of its own.
    traffic.link.on('takeover', () => monitors.markStale());
    routes.on('switched', (monitor, camera, { round }) => {
      if (camera === undefined || routes.get(monitor)?.stale) monitors.forget(monitor);
      else monitors.set(monitor, camera, round);
    });
    routes.on('restored', (known) =>
      monitors.restore(known.map(({ monitor: number, camera: value, time }) => ({ number, value, time }))),
    );
    inventory.on('listed', (listing) => {
      for (const { number, online } of listing.cameras)
        if (online !== undefined && !this.recordedElsewhere.has(number)) cameras.set(number, online);
    });
  }

  /** Those who ask for motion with the same `offAfterMs` share one table. */
  of(kind: StateKind, offAfterMs = USUAL_OFF_AFTER_MS): StateTable {
    return kind === 'motion'
      ? (this.motionByOffAfter.get(offAfterMs) ?? this.addMotion(offAfterMs)).table
      : this.tables[kind];
  }

  /** `null` until the server has said, and again after a drop. */
  isOnline(camera: number): boolean | null {
    const state = this.tables.camera.get(camera);
    return !state || state.stale ? null : state.value === true;
  }

  /** What is known was read by the former values. */
  readContactsAs(contactStates: ContactStates): void {
    this.contactStates = contactStates;
    this.tables.contact.markStale();
  }

  /** Frees the table of an `offAfterMs` that nobody listens to any longer. */
  release(offAfterMs: number): void {
    const motion = this.motionByOffAfter.get(offAfterMs);
    if (offAfterMs === USUAL_OFF_AFTER_MS || !motion || motion.table.listenerCount('changed') > 0) return;
    motion.suspend();
    this.motionByOffAfter.delete(offAfterMs);
  }

  /** From the site that had this server with other link settings. */
  takeOver(former: Pick<DeviceStates, 'known'>): void {
    const { contact, camera, link, motion } = former.known;
    this.tables.contact.restore(contact);
    this.tables.camera.restore(camera);
    this.tables.link.restore(link);
    this.formerMotion = motion;
    this.motionByOffAfter.get(USUAL_OFF_AFTER_MS)?.restore(motion.get(USUAL_OFF_AFTER_MS) ?? []);
  }

  /** Motion is by `offAfterMs`. */
  get known(): Record<'contact' | 'camera' | 'link', DeviceState[]> & { motion: Map<number, DeviceState[]> } {
    const { contact, camera, link } = this.tables;
    const motion = new Map([...this.motionByOffAfter].map(([offAfterMs, { table }]) => [offAfterMs, table.list()]));
    return { contact: contact.list(), camera: camera.list(), link: link.list(), motion };
  }

  /** With a new `offAfterMs`, a camera counts as seeing motion while it does in any table. */
  private addMotion(offAfterMs: number): Motion {
    const anywhere = [...this.known.motion.values(), ...this.formerMotion.values()]
      .flat()
      .sort((a, b) => Number(b.value) - Number(a.value));
    const motion = new Motion(offAfterMs).restore(this.formerMotion.get(offAfterMs) ?? anywhere);
    this.motionByOffAfter.set(offAfterMs, motion);
    if (this.traffic.link.state === 'connected') motion.resume();
    return motion;
  }

  private hear(action: ActionLine, round: number | undefined): void {
    const { dialect } = this.traffic;
    const type = eventRuleFor(action, dialect)?.type;
    if (type === 'contact_changed') this.hearContact(action, round);
    else if (type === 'camera_online' || type === 'camera_offline') {
      for (const camera of devicesOfKind(paramReader(action, dialect), 'camera'))
        if (typeof camera === 'number') this.tables.camera.set(camera, type === 'camera_online', round);
    } else if (type === 'motion_detected' || action.name.endsWith(FINISHED)) {
      const reading = motionReadingOf(action, dialect);
      if (reading) for (const motion of this.motionByOffAfter.values()) motion.hear(reading, round);
    }
  }

  private hearContact(action: ActionLine, round: number | undefined): void {
    const { contact, isOn, state } = contactReadingOf(action, this.traffic.dialect, this.contactStates) ?? {};
    if (contact === undefined) return;
    if (isOn !== undefined) {
      this.tables.contact.set(contact, isOn, round);
      return;
    }
    this.tables.contact.forget(contact);
    if (this.hasToldOfState) return;
    this.hasToldOfState = true;
    const problem = TEXTS.unknownContactState({ contact, state: describe(state) });
    this.traffic.emit('fault', new GeviError('BAD_ACTION', problem));
  }

  private onLink(state: LinkState): void {
    if (state === 'connected') for (const motion of this.motionByOffAfter.values()) motion.resume();
    else this.markStale();
    if (state === 'connected') this.formerMotion.clear();
    this.noteLink(state);
  }

  private noteLink(state: LinkState): void {
    const { link } = this.tables;
    if (state === 'closed') link.markStale();
    else if (state !== 'connecting' || link.get(LINK)?.stale === false)
      link.set(LINK, state === 'connected', 0, redundancyOf(this.traffic.link));
  }

  private markStale(): void {
    const { contact, camera, monitor } = this.tables;
    for (const table of [contact, monitor]) table.markStale();
    camera.markStale(this.recordedElsewhere);
    for (const motion of this.motionByOffAfter.values()) motion.suspend();
  }
}
