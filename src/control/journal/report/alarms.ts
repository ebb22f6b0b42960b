import { getOrCreate } from '../../../common/collections';
import { labelOf, type LineOf } from '../entries';
import { PLATE_MASK } from '../plates';
import type { Period } from './period';
import { Rows } from './rows';

const NOISIEST = 10;

interface Door {
  name: string;
  area?: string;
  alarms: number;
  retriggers: number;
  faults: number;
}

/** The alarms that began in a period, each followed to its end. */
export class Alarms {
  readonly rows = new Rows(
    ['acknowledged', 'escalated', 'end'],
    ['name', 'area', 'priority', 'acknowledgedBy', 'reason'],
  );
  /** By the index of the day. */
  readonly perDay: number[];
  /** The rows that run, as far as the journal has been read. */
  readonly running = new Set<number>();
  acknowledged = 0;
  /** One that seems negative, since the clock was set back, is left out. */
  private readonly responseTimes: number[] = [];
  /** The newest row of each id. */
  private readonly lastRows = new Map<string, number>();
  private readonly doors = new Map<string, Door>();

  constructor(private readonly period: Period) {
    this.perDay = period.days.map(() => 0);
  }

  take(entry: LineOf<'alarm'>, time: number): void {
    const at = this.rowOf(entry);
    if (at === undefined) return;
    const { change, by } = entry;
    const known = this.rows.get(at);
    const isNewReason = entry.reason !== undefined && !known.reason?.split('; ').includes(entry.reason);
    if (isNewReason && change !== 'retriggered' && change !== 'reopened')
      this.rows.update(at, { reason: [known.reason, entry.reason].filter(Boolean).join('; ') });
    // A restored record may run an alarm again that had ended. What happened first counts.
    if (known.end !== undefined) return;
    if (change === 'retriggered' || change === 'reopened') this.doorOf(entry).retriggers++;
    else if (change === 'escalated') this.rows.update(at, { escalated: known.escalated ?? time });
    else if (change === 'acknowledged' && known.acknowledged === undefined) {
      this.rows.update(at, { acknowledged: time, acknowledgedBy: by });
      this.acknowledged++;
      if (time >= known.start) this.responseTimes.push(time - known.start);
    } else if (change === 'stopped') {
      this.rows.update(at, { end: time });
      this.running.delete(at);
    }
  }

  takeFault(entry: LineOf<'fault'>, time: number): void {
    if (entry.change === 'faulty' && this.period.has(time)) this.doorOf(entry).faults++;
  }

  /** An alarm that the state lacks has ended, though its end may never have been written. */
  takeState({ running }: LineOf<'state'>): void {
    const starts = new Set(running.map(Math.trunc));
    for (const at of this.running) if (!starts.has(this.rows.startOf(at))) this.running.delete(at);
  }

  /** In ms. */
  responses(): { median?: number; longest?: number } {
    const times = Float64Array.from(this.responseTimes).sort();
    if (times.length === 0) return {};
    const median = ((times[(times.length - 1) >> 1] ?? 0) + (times[times.length >> 1] ?? 0)) / 2;
    return { median, longest: times.at(-1) };
  }

  noisiest(): Door[] {
    return [...this.doors.values()]
      .sort((a, b) => b.alarms - a.alarms || b.retriggers - a.retriggers || b.faults - a.faults)
      .slice(0, NOISIEST);
  }

  /** Each entry names its alarm's start, so an alarm whose first entry a crash has taken gets its row all the same. */
  private rowOf(entry: LineOf<'alarm'>): number | undefined {
    const { id, area, priority, change } = entry;
    const [start, last] = [Date.parse(entry.startedAt), this.lastRows.get(id)];
    if (!this.period.has(start)) return undefined;
    if (last !== undefined && change !== 'started' && start <= this.rows.startOf(last))
      return start === this.rows.startOf(last) ? last : undefined;
    if (last !== undefined) this.running.delete(last);
    const at = this.rows.add({ start, name: labelOf(entry), area, priority });
    this.lastRows.set(id, at);
    this.running.add(at);
    this.doorOf(entry).alarms++;
    const day = this.period.dayOf(start);
    this.perDay[day] = (this.perDay[day] ?? 0) + 1;
    return at;
  }

  /** All plates of one node count as one door. A door that was renamed goes by its last name. */
  private doorOf(entry: LineOf<'alarm' | 'fault'>): Door {
    const [{ id }, name] = [entry, labelOf(entry)];
    const [key = id] = id.split(PLATE_MASK, 1);
    const door = getOrCreate(this.doors, key, (): Door => ({ name, alarms: 0, retriggers: 0, faults: 0 }));
    door.name = name;
    door.area = entry.area ?? door.area;
    return door;
  }
}
