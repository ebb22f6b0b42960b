import { labelOf, type LineOf } from '../entries';
import type { Period } from './period';
import { Rows } from './rows';

type Bypass = LineOf<'state'>['bypasses'][number];
type Standing = Pick<Bypass, 'name' | 'area' | 'by' | 'reason'> & { start: number; until: number };

/** The bypasses that reach into a period. One that gets a new end has a second row, with its own author. */
export class Bypasses {
  readonly rows = new Rows(['end'], ['name', 'area', 'by', 'reason', 'endedBy']);
  private readonly standing = new Map<string, Standing>();
  /** Their own entry may still follow. */
  private endedByState = new Set<string>();

  constructor(private readonly period: Period) {}

  /** Whether one that began within the period has yet to end. */
  get isOpen(): boolean {
    return [...this.standing.values()].some(({ start }) => start < this.period.end);
  }

  take(entry: LineOf<'bypass'>, time: number): void {
    const known = this.standing.get(entry.id);
    if (entry.change === 'unbypassed') {
      if (!known && !this.endedByState.delete(entry.id))
        this.begin({ ...entry, by: undefined, reason: undefined }, Date.parse(entry.since));
      this.end(entry.id, time, entry.by);
    } else if (known?.until !== Date.parse(entry.until)) {
      this.end(entry.id, time, entry.by);
      this.begin(entry, time);
    }
  }

  /** Within an unbroken run the entries tell each end. After a break, what the state lacks has ended unseen. */
  takeState({ bypasses }: LineOf<'state'>, time: number, isAfterBreak: boolean): void {
    const ids = new Set(bypasses.map(({ id }) => id));
    this.endedByState = new Set(isAfterBreak ? [...this.standing.keys()].filter((id) => !ids.has(id)) : []);
    for (const id of this.endedByState) this.end(id, time);
    for (const bypass of bypasses) if (!this.standing.has(bypass.id)) this.begin(bypass, Date.parse(bypass.since));
  }

  /** Those that still stand are listed with the end that they were given. */
  finish(): void {
    for (const id of this.standing.keys()) this.end(id, Infinity);
  }

  private begin(bypass: Bypass, start: number): void {
    const { id, area, by, reason, until } = bypass;
    this.standing.set(id, { name: labelOf(bypass), area, by, reason, start, until: Date.parse(until) });
  }

  private end(id: string, time: number, endedBy?: string): void {
    const bypass = this.standing.get(id);
    if (!bypass) return;
    this.standing.delete(id);
    const end = Math.min(time, bypass.until);
    if (bypass.start < this.period.end && end >= this.period.start) this.rows.add({ ...bypass, end, endedBy });
  }
}
