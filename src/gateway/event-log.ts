import { randomUUID } from 'node:crypto';
import { MEGABYTE } from '../common/limits';

const KEPT_MS = 5 * 60_000;
const KEPT_BYTES = 32 * MEGABYTE;
/** What an event takes in memory beside its JSON. */
const OVERHEAD_BYTES = 200;

export interface LoggedEvent {
  seq: number;
  /** On the log's clock. */
  clock: number;
  /** The event's JSON. */
  json: string;
  /** Of an action, in lower case. Other events go to every client. */
  name?: string;
  cameras: unknown[];
}

/** The last five minutes of events, numbered. Clients read it at their own pace, so nothing is queued per client. */
export class EventLog {
  /** Sequence numbers and the clock mean something only within one run. */
  readonly instance = randomUUID();
  lastSeq = 0;
  private readonly events = new Map<number, LoggedEvent>();
  private bytes = 0;

  constructor(
    private readonly maxBytes = KEPT_BYTES,
    /** Milliseconds that never jump. */
    readonly clock = (): number => Math.round(performance.now()),
  ) {}

  /** The number before the oldest event that is still here. */
  get forgottenUpTo(): number {
    return this.lastSeq - this.events.size;
  }

  add(fields: object, name?: string, cameras: unknown[] = []): void {
    const seq = ++this.lastSeq;
    const json = JSON.stringify({ ...fields, seq });
    this.events.set(seq, { seq, clock: this.clock(), json, name: name?.toLowerCase(), cameras });
    this.bytes += json.length + OVERHEAD_BYTES;
    this.prune();
  }

  get(seq: number): LoggedEvent | undefined {
    return this.events.get(seq);
  }

  prune(): void {
    const tooOld = this.clock() - KEPT_MS;
    for (let oldest = this.get(this.forgottenUpTo + 1); oldest; oldest = this.get(oldest.seq + 1)) {
      if (oldest.clock >= tooOld && this.bytes <= this.maxBytes) return;
      this.events.delete(oldest.seq);
      this.bytes -= oldest.json.length + OVERHEAD_BYTES;
    }
  }
}
