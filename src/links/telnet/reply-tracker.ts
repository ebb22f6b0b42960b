import { repeats } from '../../actions/compare';
import { shownText } from '../../actions/masking';
import type { ActionLine } from '../../actions/types';
import { removeFrom } from '../../common/collections';
import { GeviError } from '../../common/errors';
import { excerpt } from '../../common/wording';
import { refusal, type Delivery } from '../base-link';
import type { ReplyMode } from '../settings';
import { ACCEPTED, REFUSED, type Reply } from './reply-format';

const SEARCH_DEPTH = 64;
const LONGEST_BACKLOG_MS = 30_000;

interface Written {
  delivery: Delivery;
  flushed: boolean;
}

export interface ReplyTrackerOptions {
  mode: ReplyMode;
  deadlineMs: number;
  readEcho(text: string): ActionLine | undefined;
  isKnownAction(name: string): boolean;
  /** The order of replies can no longer be trusted on this connection. */
  overdue(reason: string): void;
  idle(): void;
}

/** Pairs replies with the commands that were written, and decides what a missing reply means. */
export class ReplyTracker {
  /** Kept across connections: a server that once replied and is now mute has failed. */
  private server: 'unknown' | 'replies' | 'silent';
  private written: Written[] = [];
  /** Commands of this connection that ended unconfirmed. A slow server's first replies belong to them. */
  private unanswered = 0;
  /** When a silent server last turned out to reply after all, or was sent a command since. */
  private lastLateTraffic: number | undefined;
  private oldestSince = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly options: ReplyTrackerOptions) {
    this.server = ({ auto: 'unknown', required: 'replies', none: 'silent' } as const)[options.mode];
  }

  get isIdle(): boolean {
    return this.written.length === 0;
  }

  get hasReplied(): boolean {
    return this.options.mode === 'auto' && this.server === 'replies';
  }

  expectReplies(): void {
    if (this.server === 'unknown') this.server = 'replies';
  }

  /** Returns the function to call once the command has left this process. */
  track(delivery: Delivery): () => void {
    this.trustRepliesOnceQuiet();
    const entry = { delivery, flushed: false };
    if (this.written.push(entry) === 1) this.restartDeadline();
    return () => {
      entry.flushed = true;
      if (this.server === 'silent') this.completeFlushed();
    };
  }

  /** Returns false for a reply that no command is waiting for. */
  settle(reply: Reply): boolean {
    if (this.options.mode === 'none') return reply.code === ACCEPTED;
    const echoed = reply.echo === undefined ? undefined : this.readEcho(reply.echo);
    const entry = this.ownerOf(reply, echoed);
    if (!entry && this.unanswered > 0) {
      this.unanswered--;
      if (echoed) this.server = 'replies';
      else this.lastLateTraffic = performance.now();
      return reply.code === ACCEPTED;
    }
    if (entry ?? (echoed && !this.isIdle)) this.server = 'replies';
    if (!entry) return false;
    this.remove(entry);
    const { delivery } = entry;
    if (reply.code === ACCEPTED) delivery.succeed({ confirmed: true });
    else delivery.fail(refusal(delivery.command, explainRefusal(reply)));
    return true;
  }

  /** The connection has ended. */
  abandon(reason: string): void {
    const lost = this.written;
    this.written = [];
    this.unanswered = 0;
    this.trustRepliesOnceQuiet();
    this.restartDeadline();
    for (const { delivery } of lost) {
      const problem = `The link ended before ${excerpt(shownText(delivery.command))} was answered: ${reason}.`;
      delivery.fail(new GeviError('LINK_LOST', `${problem} It may have been carried out, and is not sent again.`));
    }
  }

  /** The link is closing: a server that has never replied is not waited for. */
  stopLearning(): void {
    if (this.server === 'unknown') this.completeFlushed();
  }

  /** A burst of actions is being read, and the reply may be waiting behind it. */
  noteBacklog(): void {
    if (!this.isIdle && performance.now() - this.oldestSince < LONGEST_BACKLOG_MS) this.armDeadline();
  }

  /** Without an echo, a reply can be paired only when no earlier command can still be answered. */
  private trustRepliesOnceQuiet(): void {
    if (this.lastLateTraffic === undefined) return;
    if (this.unanswered > 0 && performance.now() - this.lastLateTraffic < this.options.deadlineMs) {
      this.lastLateTraffic = performance.now();
      return;
    }
    this.server = 'replies';
    this.unanswered = 0;
    this.lastLateTraffic = undefined;
  }

  private readEcho(text: string): ActionLine | undefined {
    const oldest = this.written[0]?.delivery.command;
    return text === oldest?.text ? oldest : this.options.readEcho(text);
  }

  private ownerOf({ code }: Reply, echoed: ActionLine | undefined): Written | undefined {
    const next = this.unanswered > 0 ? undefined : this.written[0];
    if (!echoed) return next;
    if (echoed === this.written[0]?.delivery.command) return this.written[0];
    const owner = this.written.slice(0, SEARCH_DEPTH).find(({ delivery }) => repeats(echoed, delivery.command));
    // A reason such as Error(12) only looks like an action.
    const isReason =
      code !== ACCEPTED && echoed.name !== next?.delivery.command.name && !this.options.isKnownAction(echoed.name);
    return owner ?? (isReason ? next : undefined);
  }

  private completeFlushed(): void {
    for (let entry = this.written[0]; entry?.flushed; entry = this.written[0]) {
      this.unanswered++;
      this.remove(entry);
      entry.delivery.succeed({ confirmed: false });
    }
  }

  private remove(entry: Written): void {
    const wasOldest = entry === this.written[0];
    removeFrom(this.written, entry);
    if (wasOldest) this.restartDeadline();
  }

  /** The deadline runs for the oldest command, so a server that works through a long pipeline is not cut off. */
  private restartDeadline(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isIdle) {
      this.options.idle();
      return;
    }
    this.oldestSince = performance.now();
    this.armDeadline();
  }

  private armDeadline(): void {
    clearTimeout(this.timer);
    const timer = setTimeout(() => {
      // After a stall of this process, timers fire before the reply that is waiting in the socket is read.
      setImmediate(() => {
        if (this.timer === timer) this.onDeadline();
      });
    }, this.options.deadlineMs);
    this.timer = timer;
  }

  private onDeadline(): void {
    const [oldest] = this.written;
    if (!oldest) return;
    if (this.server === 'unknown' && oldest.flushed) {
      this.server = 'silent';
      this.completeFlushed();
      return;
    }
    const reason = `${oldest.flushed ? 'no reply' : 'the server read nothing'} within ${this.options.deadlineMs} ms`;
    const advice =
      'The link is renewed. If this repeats, run "gevi doctor" to check the reply settings. For a server that no longer replies, set the reply mode to none.';
    this.remove(oldest);
    oldest.delivery.fail(
      new GeviError('NO_REPLY', `${excerpt(shownText(oldest.delivery.command))}: ${reason}. ${advice}`),
    );
    this.options.overdue(reason);
  }
}

function explainRefusal({ code }: Reply): string {
  const advice = "check the action's name, arguments and numbers.";
  return code === REFUSED ? advice : `it answered with the undocumented return value ${code}; ${advice}`;
}
