import type { WebSocket } from 'ws';
import { matchesPattern } from '../actions/name-patterns';
import { inWords, type Message } from '../common/messages';
import { isWithin } from '../actions/camera-limit';
import type { EventLog, LoggedEvent } from './event-log';
import type { Subscription } from './subscription';
import { TEXTS } from './texts';

const BUFFERED_BYTES = 256 * 1024;
const EVENTS_PER_TURN = 2000;
const LIKE_REQUEST = /subscri|camera|action|filter|\w\(/i;

/** One client's place in the event log. */
export class Subscriber {
  private cursor: number;
  private readonly replayUpTo: number;
  private isWaiting = false;
  private owed = JSON.stringify({ type: 'owed', ends: [] });
  private hasWarnedOfMessage = false;

  constructor(
    private readonly socket: WebSocket,
    private readonly log: EventLog,
    private readonly subscription: Subscription,
    upstream: object,
    /** It has fallen so far behind that its next event is gone. */
    private readonly tooSlow: () => void,
  ) {
    const { resume } = subscription;
    const isSameRun = resume?.instance === log.instance && resume.after <= log.lastSeq;
    const wanted = resume ? (isSameRun ? resume.after : 0) : log.lastSeq;
    log.prune();
    this.cursor = Math.max(wanted, log.forgottenUpTo);
    this.replayUpTo = log.lastSeq;
    // First, so that a connection that is cut in between hears of the gap again.
    if (resume && !isSameRun) this.tell({ type: 'gap', reason: 'restarted' });
    else if (this.cursor > wanted) this.tell({ type: 'gap', reason: 'expired', missed: this.cursor - wanted });
    this.tell({ type: 'hello', instance: log.instance, seq: this.cursor, clock: log.clock(), ...upstream });
    for (const warning of subscription.warnings) this.warn(warning);
    this.catchUp();
  }

  /** The socket takes no requests. Any other message is a keepalive. */
  onMessage(text: string): void {
    if (this.hasWarnedOfMessage || !LIKE_REQUEST.test(text)) return;
    this.hasWarnedOfMessage = true;
    this.warn(TEXTS.messageNotUsed());
  }

  /** Lets a client whose filter passes little resume from near the end of the log. */
  tellPosition(): void {
    if (!this.isWaiting) this.tell({ type: 'position', seq: this.cursor, clock: this.log.clock() });
  }

  /** Only a change is told. */
  tellOwed(event: object): void {
    const json = JSON.stringify(event);
    if (!this.isWaiting && json !== this.owed) this.socket.send((this.owed = json));
  }

  /** For what holds only now, and so is never replayed. A client that is behind goes without. */
  tellNow(event: object | undefined): void {
    if (event && !this.isWaiting) this.tell(event);
  }

  catchUp(): void {
    if (this.cursor < this.log.forgottenUpTo) this.tooSlow();
    for (let count = 0; !this.isWaiting && this.socket.readyState === this.socket.OPEN; count++) {
      const event = this.log.get(this.cursor + 1);
      if (!event) return;
      this.cursor = event.seq;
      const isLast = count >= EVENTS_PER_TURN || this.socket.bufferedAmount > BUFFERED_BYTES;
      if (!this.wants(event)) continue;
      const late = `,"clock":${event.clock},"age":${this.log.clock() - event.clock}${event.seq <= this.replayUpTo ? ',"replayed":true' : ''}}`;
      this.isWaiting = isLast;
      this.socket.send(event.json.slice(0, -1) + late, isLast ? () => setImmediate(() => this.resume()) : undefined);
    }
  }

  private resume(): void {
    this.isWaiting = false;
    this.catchUp();
  }

  private wants({ name, cameras }: LoggedEvent): boolean {
    const { actions, cameraLimits } = this.subscription;
    return (
      name === undefined ||
      (actions.some((pattern) => matchesPattern(name, pattern)) &&
        cameraLimits.every((limit) => isWithin(limit, cameras)))
    );
  }

  private warn(warning: Message): void {
    this.tell({ type: 'warning', message: inWords(warning) });
  }

  private tell(message: object): void {
    this.socket.send(JSON.stringify(message));
  }
}
