import { EventEmitter } from 'node:events';
import { paramReader, valueKey } from '../actions/compare';
import { maskParams } from '../actions/masking';
import type { Value } from '../actions/types';
import { BoundedMap, Ring } from '../common/collections';
import { LIMITS } from '../common/limits';
import { excerpt } from '../common/wording';
import type { Inventory } from '../inventory/inventory';
import { EventStream, type SiteEvent } from './events';
import type { Heard, Traffic } from './traffic';

/** Of a longer action the parameters are not kept, so that a peer cannot fill the memory. */
const LONGEST_ACTION = 2000;

/** An event on a recorder, which is what makes it record. */
export interface PastRecording {
  /** The recorder's `EventID`. */
  id: Value;
  type: Value;
  foreignKey: Value;
  /** The recorder does not say which it records. These are the ones of our alarm that started it. */
  cameras: number[];
  alarm: string | null;
  /** ISO 8601; `null` where it was not heard. */
  start: string | null;
  end: string | null;
  /** The link has been down since its start, so its end may have been missed. */
  stale: boolean;
}

type Purpose = Pick<PastRecording, 'cameras' | 'alarm'>;

/** The recent events and recordings of one server, as far as its link has heard. */
export class History extends EventEmitter<{ event: [event: Readonly<SiteEvent>, tick: number] }> {
  /** Oldest first, and shared: copy what you pass on. */
  kept = {
    events: new Ring<SiteEvent>(LIMITS.history),
    recordings: new Ring<PastRecording>(LIMITS.history),
    running: new BoundedMap<string, PastRecording>(LIMITS.history),
  };
  private readonly purposes = new BoundedMap<string, Purpose>(LIMITS.history);

  constructor(
    private readonly traffic: Traffic,
    inventory: Inventory,
  ) {
    super();
    const events = new EventStream(traffic.dialect, inventory, { types: [], minSeverity: 'info', holdOffMs: 0 });
    traffic.subscribe({ action: '', filters: [] }, (heard) => {
      const event = events.eventFor(heard);
      if (!event) return;
      const isLong = heard.action.text.length > LONGEST_ACTION;
      const kept = isLong ? { ...event, foreignKey: null, data: {} } : { ...event, data: maskParams(event.data) };
      this.kept.events.add(kept);
      this.emit('event', kept, heard.tick);
      if (!isLong && /^Event(Started|Stopped)$/.test(heard.action.name)) this.hearRecording(heard, event);
    });
    const markStale = (): void => this.kept.running.forEach((recording) => (recording.stale = true));
    traffic.link.on('gap', markStale).on('state', (state) => state !== 'connected' && markStale());
  }

  /** From the site that had this server with other link settings, before the link opens. */
  takeOver({ kept }: Pick<History, 'kept'>): void {
    this.kept = kept;
  }

  /** An alarm is about to start this event. */
  expect(type: Value, foreignKey: Value, purpose: Purpose): void {
    this.purposes.set(`${valueKey(type)} ${valueKey(foreignKey)}`, purpose);
  }

  private hearRecording({ action }: Heard, { timestamp, foreignKey, camera }: SiteEvent): void {
    const read = paramReader(action, this.traffic.dialect);
    const [id = null, type = null] = [read('EventID'), read('TypeID')];
    const key = excerpt(id === null ? `type ${valueKey(type)}` : valueKey(id));
    const isStart = action.name === 'EventStarted';
    let recording = isStart ? undefined : this.kept.running.get(key);
    if (!recording) {
      const purpose = this.purposes.get(`${valueKey(type)} ${valueKey(foreignKey)}`) ?? {
        cameras: camera === null ? [] : [camera],
        alarm: null,
      };
      recording = { id, type, foreignKey, ...purpose, start: isStart ? timestamp : null, end: null, stale: false };
      this.kept.recordings.add(recording);
    }
    if (isStart) this.kept.running.set(key, recording);
    else {
      Object.assign(recording, { end: timestamp, stale: false });
      this.kept.running.delete(key);
    }
  }
}
