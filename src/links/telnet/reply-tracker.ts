import { repeats } from '../../actions/compare';
import { shownText } from '../../actions/masking';
import type { ActionLine } from '../../actions/types';
import { GeviError } from '../../common/errors';
import { Queue } from '../../common/collections';
import type { Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import { refusal, type Delivery } from '../base-link';
import type { ReplyMode } from '../settings';
import { ACCEPTED, REFUSED, type Reply } from './reply-format';
import { TEXTS } from './texts';

const SEARCH_DEPTH = 64;
const LONGEST_BACKLOG_MS = 30_000;

interface Written {
  delivery: Delivery;
  flushed: boolean;
  /** The server has answered it in another way, so a missing reply is no failure. */
  isExcused?: boolean;
}

export interface ReplyTrackerOptions {
  mode: ReplyMode;
  deadlineMs: number;
  readEcho(text: string): ActionLine | undefined;
  isKnownAction(name: string): boolean;
  hasUnread(): boolean;
  /** The order of replies can no longer be trusted on this connection. */
  overdue(reason: Message): void;
  idle(): void;
}

/** Pairs replies with the commands that were written, and decides what a missing reply means. */
export class ReplyTracker {
  /** Kept across connections: a server that once replied and is now mute has failed. */
  private server: 'unknown' | 'replies' | 'silent';
  private written = new Queue<Written>();
  /** Commands of this connection that ended unconfirmed. A slow server's first replies belong to them. */
  private unanswered = 0;
  /** When a silent server last turned out to reply after all, or was sent a command since. */
  private lastLateTraffic: number | undefined;
  private oldestSince = 0;
  private timer: NodeJS.Timeout | undefined;
  /** Tells a deadline that has fired whether it has been set anew since. */
  private armings = 0;

  constructor(private readonly options: ReplyTrackerOptions) {
    this.server = ({ auto: 'unknown', required: 'replies', none: 'silent' } as const)[options.mode];
  }

  get isIdle(): boolean {
    return this.written.size === 0;
  }

  get hasReplied(): boolean {
    return this.options.mode === 'auto' && this.server === 'replies';
  }

  get expectsReplies(): boolean {
    return this.server === 'replies';
  }

  excuse(delivery: Delivery): void {
    const entry = this.written.find((each) => each.delivery === delivery);
    if (entry) entry.isExcused = true;
  }

  expectReplies(): void {
    if (this.server === 'unknown') this.server = 'replies';
  }

  /** Returns the function to call once the command has left this process. */
  track(delivery: Delivery): () => void {
    this.trustRepliesOnceQuiet();
    const entry = { delivery, flushed: false };
    this.written.push(entry);
    if (this.written.size === 1) this.restartDeadline();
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
  abandon(reason: Message): void {
    const lost = this.written;
    this.written = new Queue();
    this.unanswered = 0;
    this.trustRepliesOnceQuiet();
    this.restartDeadline();
    for (let entry = lost.take(); entry; entry = lost.take()) {
      const { delivery } = entry;
      const command = excerpt(shownText(delivery.command));
      delivery.fail(new GeviError('LINK_LOST', TEXTS.endedUnanswered({ command, reason })));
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
    const oldest = this.written.first?.delivery.command;
    return text === oldest?.text ? oldest : this.options.readEcho(text);
  }

  private ownerOf({ code }: Reply, echoed: ActionLine | undefined): Written | undefined {
    const next = this.unanswered > 0 ? undefined : this.written.first;
    if (!echoed) return next;
    if (echoed === this.written.first?.delivery.command) return this.written.first;
    const owner = this.written.find(({ delivery }) => repeats(echoed, delivery.command), SEARCH_DEPTH);
    // A reason such as Error(12) only looks like an action.
    const isReason =
      code !== ACCEPTED && echoed.name !== next?.delivery.command.name && !this.options.isKnownAction(echoed.name);
    return owner ?? (isReason ? next : undefined);
  }

  private completeFlushed(): void {
    for (let entry = this.written.first; entry?.flushed; entry = this.written.first) {
      this.unanswered++;
      this.remove(entry);
      entry.delivery.succeed({ confirmed: false });
    }
  }

  private remove(entry: Written): void {
    const wasOldest = entry === this.written.first;
    this.written.remove(entry);
    if (wasOldest) this.restartDeadline();
  }

  /** The deadline runs for the oldest command, so a server that works through a long pipeline is not cut off. */
  private restartDeadline(): void {
    if (this.isIdle) {
      clearTimeout(this.timer);
      this.timer = undefined;
      this.options.idle();
      return;
    }
    this.oldestSince = performance.now();
    this.armDeadline();
  }

  private armDeadline(): void {
    this.armings++;
    this.timer = this.timer?.refresh() ?? setTimeout(() => this.expireOnceRead(this.armings), this.options.deadlineMs);
  }

  /** After a stall of this process, timers fire before the reply that is waiting in the socket is read. */
  private expireOnceRead(armings: number): void {
    setImmediate(() => {
      if (this.armings !== armings) return;
      if (this.options.hasUnread()) this.expireOnceRead(armings);
      else this.onDeadline();
    });
  }

  private onDeadline(): void {
    const oldest = this.written.first;
    if (!oldest) return;
    if (this.server === 'unknown' && oldest.flushed) {
      this.server = 'silent';
      this.completeFlushed();
      return;
    }
    if (oldest.isExcused) {
      this.remove(oldest);
      return;
    }
    const reason = TEXTS[oldest.flushed ? 'noReply' : 'nothingRead']({ ms: this.options.deadlineMs });
    const command = excerpt(shownText(oldest.delivery.command));
    this.remove(oldest);
    oldest.delivery.fail(new GeviError('NO_REPLY', TEXTS.overdue({ command, reason })));
    this.options.overdue(reason);
  }
}

function explainRefusal({ code }: Reply): Message {
  return code === REFUSED ? TEXTS.checkAction() : TEXTS.undocumentedCode({ code });
}
