import { EventEmitter } from 'node:events';
import { ActionIndex } from '../src/actions/action-index';
import { getOrCreate, Queue } from '../src/common/collections';
import { asGeviError } from '../src/common/errors';
import { LIMITS } from '../src/common/limits';
import { resolveSelector } from '../src/inventory/references';
import type { Site } from '../src/site/site';
import type { Heard, Listener } from '../src/site/traffic';
import type { StopReason } from './on-deploys';
import { Seat, type Occupant } from './seat';

/** So that the msgs of a long backlog pass through the flows before the next are made. */
const ENTRIES_PER_TURN = 1000;
/** One node that is slow to start must not keep all others waiting. */
const PATIENCE_MS = 5000;

type Entry = Heard | { seat: Seat; news: () => void };
type Reader = { seat: Seat; listener: Listener };

/**
 * What a site hears while its nodes restart. They read it together, so that the order holds between nodes too: a door's
 * opening and closing may reach one flow through two of them.
 */
export class Backlog extends EventEmitter<{ behind: [] }> {
  private readonly seats = new Map<string, Seat>();
  /** The seats that have a cursor. */
  private readonly behind = new Set<Seat>();
  private readonly entries = new Queue<Entry>();
  /** The number of the next entry. */
  private end = 0;
  /** Set from the stop of the flows to their start. A site begins while they start. */
  private hold: StopReason | undefined = 'deploy';
  private stopRecording: (() => void) | undefined;
  private turn: NodeJS.Immediate | undefined;
  private patience: NodeJS.Timeout | undefined;
  private isPatient = true;
  private readonly afterStart: (() => void)[] = [];

  constructor(private site: Site) {
    super();
  }

  /** Whether every node has got all that was heard. */
  get isCaughtUp(): boolean {
    return this.behind.size === 0;
  }

  /** Whether a node has stopped and not come back yet. */
  get awaitsNodes(): boolean {
    return [...this.behind].some(({ occupant }) => !occupant);
  }

  /** A node that has had no seat reads from now on. */
  join(nodeId: string, occupant: Occupant): Seat {
    const create = (): Seat => new Seat((seat, news) => this.behind.has(seat) && this.add({ seat, news }));
    const seat = getOrCreate(this.seats, nodeId, create);
    Object.assign(seat, { occupant, listeners: [] });
    this.pause(seat);
    return seat;
  }

  /** Keeps what comes for that node until the flows have started and it is ready. */
  pause(seat: Seat): void {
    seat.cursor ??= this.end;
    this.behind.add(seat);
    this.readSoon();
    if (this.stopRecording) return;
    this.record();
    this.emit('behind');
  }

  /** Resolves when the work that ends with the node has ended. */
  leave(nodeId: string): Promise<void> {
    const seat = this.seats.get(nodeId);
    if (!seat) return Promise.resolve();
    Object.assign(seat, { occupant: undefined, listeners: [] });
    if (this.hold === undefined) return this.remove(nodeId, seat);
    this.pause(seat);
    return this.hold === 'deploy' ? Promise.resolve() : seat.endWork(this.hold === 'pause');
  }

  /** Runs `work` now, or once the flows have started. */
  onceStarted(work: () => void): void {
    if (this.hold === undefined) work();
    else this.afterStart.push(work);
  }

  onFlowsStopping(reason: StopReason): void {
    this.hold = reason;
    this.resetPatience();
  }

  /** The nodes that have not come back by now are gone. */
  onFlowsStarted(): void {
    this.hold = undefined;
    this.resetPatience();
    for (const work of this.afterStart.splice(0)) this.attempt(work);
    for (const [nodeId, seat] of this.seats) if (!seat.occupant) void this.remove(nodeId, seat);
    this.readSoon();
  }

  /** For a new link to the same server. The nodes' work belongs to the old site, and ends. */
  moveTo(site: Site): void {
    void this.endWork();
    const stopOld = this.stopRecording;
    this.site = site;
    if (!stopOld) return;
    // The old link may hear more while it closes.
    const stopNew = this.record();
    this.stopRecording = () => [stopOld, stopNew].forEach((stop) => stop());
  }

  async close(): Promise<void> {
    this.removeAllListeners();
    this.onFlowsStopping('shutdown');
    await Promise.all([...this.seats].map(([nodeId, seat]) => this.remove(nodeId, seat)));
  }

  private async endWork(): Promise<void> {
    await Promise.all([...this.seats.values()].map((seat) => seat.endWork()));
  }

  private record(): () => void {
    return (this.stopRecording = this.site.traffic.subscribe({ action: '', filters: [] }, (heard) => this.add(heard)));
  }

  private add(entry: Entry): void {
    if (this.entries.size >= LIMITS.backlog) this.entries.take();
    this.entries.push(entry);
    this.end++;
  }

  private remove(nodeId: string, seat: Seat): Promise<void> {
    this.seats.delete(nodeId);
    // With a cursor and no place among those behind, it gets no more news.
    seat.cursor = Infinity;
    this.behind.delete(seat);
    this.tidy();
    this.readSoon();
    return seat.endWork();
  }

  private resetPatience(): void {
    clearTimeout(this.patience);
    this.patience = undefined;
    this.isPatient = true;
  }

  private readSoon(): void {
    if (this.hold !== undefined || this.turn || this.isCaughtUp) return;
    const endBefore = this.end;
    // More than has come in meanwhile, or a flood would never be caught up with.
    this.turn = setImmediate(() => {
      this.turn = undefined;
      if (this.hold === undefined) this.read(ENTRIES_PER_TURN + this.end - endBefore);
    });
  }

  private read(count: number): void {
    const waiting = [...this.behind].flatMap(({ occupant }) => occupant?.preparing ?? []);
    if (waiting.length > 0)
      void (this.isPatient ? Promise.all(waiting) : Promise.race(waiting)).then(() => this.readSoon());
    if (waiting.length > 0 && this.isPatient) {
      this.patience ??= setTimeout(() => {
        this.isPatient = false;
        this.readSoon();
      }, PATIENCE_MS).unref();
      return;
    }
    const ready = new Set([...this.behind].filter(({ occupant }) => occupant && !occupant.preparing));
    const reached = this.deliver(ready, count);
    for (const seat of ready) {
      if (!this.behind.has(seat)) continue;
      seat.cursor = reached < this.end ? Math.max(reached, seat.cursor ?? 0) : undefined;
      if (seat.cursor === undefined) this.behind.delete(seat);
    }
    if (reached < this.end) this.readSoon();
    this.tidy();
  }

  /** Returns the number of the first entry that it has left. */
  private deliver(ready: Set<Seat>, count: number): number {
    const oldest = this.end - this.entries.size;
    let from = this.end;
    for (const seat of ready) {
      const { cursor = oldest } = seat;
      seat.endUnwantedWork();
      if (cursor < oldest) seat.occupant?.onOverflow(oldest - cursor);
      from = Math.min(from, Math.max(cursor, oldest));
    }
    const batch = this.entries.slice(from - oldest, from - oldest + count);
    const index = batch.length > 0 ? this.indexOf(ready) : undefined;
    batch.forEach((entry, at) => {
      const isDue = (seat: Seat): boolean => ready.has(seat) && (seat.cursor ?? 0) <= from + at;
      if ('news' in entry) this.attempt(() => isDue(entry.seat) && entry.news());
      else
        for (const { seat, listener } of index?.match(entry.action) ?? [])
          this.attempt(() => isDue(seat) && listener(entry));
    });
    return from + batch.length;
  }

  private indexOf(seats: Set<Seat>): ActionIndex<Reader> {
    const { traffic, inventory } = this.site;
    const index = new ActionIndex<Reader>(traffic.dialect.product, traffic.dialect.catalog);
    for (const seat of seats)
      for (const { selector, listener } of seat.listeners)
        index.add(resolveSelector(selector, inventory, traffic.dialect), { seat, listener });
    return index;
  }

  private attempt(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      this.site.traffic.emit('fault', asGeviError(error));
    }
  }

  private tidy(): void {
    if (!this.isCaughtUp || !this.stopRecording) return;
    this.stopRecording();
    this.stopRecording = undefined;
    this.entries.clear();
    this.resetPatience();
  }
}
