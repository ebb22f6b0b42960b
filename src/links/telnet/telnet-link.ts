import type { Catalog } from '../../actions/catalog';
import { toCommand } from '../../actions/command';
import type { ActionInput, Dialect } from '../../actions/format';
import { recognizeLine } from '../../actions/parse';
import type { ActionLine } from '../../actions/types';
import { problemOf } from '../../common/errors';
import { LineReader } from '../../common/line-reader';
import type { Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import { formatAddress } from '../address';
import { BaseLink, type Delivery } from '../base-link';
import { Outbox } from '../outbox';
import type { TelnetSettings } from '../settings';
import { REASONS, SKIPPED } from '../texts';
import { commandBytes, escapeForTelnet } from './command-bytes';
import { Connection } from './connection';
import { Heartbeat } from './heartbeat';
import { otherServiceIn } from './other-services';
import { Probe } from './probe';
import { ACCEPTED, readReply } from './reply-format';
import { ReplyTracker } from './reply-tracker';
import { TEXTS } from './texts';

const CLOSE_GRACE_MS = 1000;
/** A prompt has no line end, so it sticks to the line after it. */
const PROMPT = /^(?:[\w.-]{0,20}> ?){1,3}/;

interface Outgoing {
  delivery: Delivery;
  bytes: Buffer;
}

/** The line protocol of GETAS and TACI. */
export class TelnetLink extends BaseLink {
  readonly capabilities = { anyAction: true };
  readonly address: string;
  /** The standby of this server. Where that answers, this one is expected to. */
  mirror: TelnetLink | undefined;
  private readonly dialect: Dialect;
  private readonly connection: Connection;
  private readonly outbox: Outbox<Outgoing>;
  private readonly replies: ReplyTracker;
  private readonly heartbeat: Heartbeat;
  private readonly probe: Probe;
  /** It has failed to answer, and has not answered since. */
  private isHung = false;
  /** Nothing has been accepted since the last heartbeat went out. */
  private isBeatOpen = false;
  private hasSpoken = false;
  /** Nothing has been read on this connection yet. */
  private isFresh = true;
  /** Another service has answered at this address, and the server has not since. */
  private isMistaken = false;
  private reader: LineReader | undefined;
  private finishClosing: (() => void) | undefined;
  private closed = Promise.resolve();

  constructor(
    private readonly settings: TelnetSettings,
    catalog: Catalog,
  ) {
    super();
    const { product, argumentForm, replyMode, replyDeadline: deadlineMs } = settings;
    const renew = (reason: Message): void => this.onNoAnswer(reason);
    this.address = formatAddress(settings).toLowerCase();
    this.dialect = { product, catalog, argumentForm };
    this.connection = new Connection(settings, {
      connected: () => this.onConnected(),
      data: (chunk, isBacklog) => this.onData(chunk, isBacklog),
      writable: () => this.state === 'connected' && this.drainOutbox(),
      lost: (reason) => this.onLost(reason),
    });
    this.outbox = new Outbox(deadlineMs, ({ delivery }) => delivery.fail(this.notSent(delivery.command)));
    this.replies = new ReplyTracker({
      mode: replyMode,
      deadlineMs,
      readEcho: (text) => recognizeLine(text, product, catalog),
      isKnownAction: (name) => catalog.find(name, product) !== undefined,
      hasUnread: () => this.connection.hasUnread,
      overdue: renew,
      idle: () => {
        // Deferred, so that the tracker first settles the command that it is at.
        if (this.finishClosing) queueMicrotask(() => this.finishClosing?.());
      },
    });
    this.heartbeat = new Heartbeat({
      intervalMs: settings.heartbeat * 1000,
      deadlineMs,
      send: (action) => this.state === 'connected' && this.sendBeat(action),
      isSignExpected: () => this.isKnownToAnswer && !this.replies.expectsReplies,
      dead: renew,
    });
    this.probe = new Probe(deadlineMs, () => {
      // Where the other service no longer answers, a server that never replies may have taken its place.
      if (this.isMistaken && !this.isKnownToAnswer) this.endProbe(true);
      else renew(TEXTS.noHeartbeat({ ms: deadlineMs }));
    });
  }

  get hasReplied(): boolean {
    return this.replies.hasReplied;
  }

  set hasReplied(value: boolean) {
    if (value) this.replies.expectReplies();
  }

  get isUnproven(): boolean {
    return !this.hasSpoken && !this.hasReplied;
  }

  get expectsReplies(): boolean {
    return this.replies.expectsReplies;
  }

  private get isKnownToAnswer(): boolean {
    return this.replies.expectsReplies || this.heartbeat.serverPushesBeats || this.mirror?.isKnownToAnswer === true;
  }

  check(): Promise<boolean> {
    if (this.state !== 'connected' || !this.isKnownToAnswer) return Promise.resolve(this.state === 'connected');
    return this.ask();
  }

  recall(): void {
    this.outbox.expireAll();
  }

  isOwnBeat(action: ActionLine): boolean {
    return this.heartbeat.isOurs(action);
  }

  open(): void {
    if (this.state !== 'closed') return;
    this.finishClosing?.();
    this.setState('connecting');
    this.connection.start();
  }

  close(): Promise<void> {
    if (this.state === 'closed') return this.closed;
    this.heartbeat.stop();
    this.endProbe(false);
    this.setState('closed');
    this.outbox.expireAll();
    this.closed = new Promise((resolve) => {
      const finish = (): void => {
        this.finishClosing = undefined;
        clearTimeout(grace);
        this.replies.stopLearning();
        if (!this.replies.isIdle) this.connection.abort();
        this.replies.abandon(TEXTS.wasClosed());
        resolve(this.connection.end());
      };
      const grace = setTimeout(finish, CLOSE_GRACE_MS);
      this.finishClosing = finish;
      if (this.replies.isIdle) finish();
    });
    return this.closed;
  }

  protected deliver(delivery: Delivery): void {
    const outgoing = { delivery, bytes: commandBytes(delivery.command, this.settings) };
    if (this.state === 'connected' && this.outbox.isEmpty && this.connection.isWritable) this.write(outgoing);
    else this.outbox.hold(outgoing);
  }

  private write({ delivery, bytes }: Outgoing): void {
    this.connection.write(this.reader?.peerSpeaksTelnet ? escapeForTelnet(bytes) : bytes, this.replies.track(delivery));
  }

  private drainOutbox(): void {
    while (this.connection.isWritable) {
      const outgoing = this.outbox.take();
      if (!outgoing) return;
      this.write(outgoing);
    }
  }

  private sendBeat(action: ActionInput): Delivery | undefined {
    try {
      // Whatever the answer is, it shows that the server lives.
      const delivery = { command: toCommand(action, this.dialect), succeed: () => undefined, fail: () => undefined };
      this.write({ delivery, bytes: commandBytes(delivery.command, this.settings) });
      this.isBeatOpen = true;
      return delivery;
    } catch (error) {
      this.skip(SKIPPED.badHeartbeat({ problem: problemOf(error) }));
      return undefined;
    }
  }

  private ask(): Promise<boolean> {
    const beat = this.sendBeat(this.heartbeat.nextBeat());
    if (beat) return this.probe.start(beat, !this.replies.expectsReplies);
    this.comeUp();
    return Promise.resolve(true);
  }

  private endProbe(isAnswered: boolean): void {
    const beat = this.probe.end(isAnswered);
    if (beat) this.replies.excuse(beat);
    if (beat && isAnswered) this.comeUp();
  }

  private comeUp(): void {
    this.isHung = this.isMistaken = false;
    this.drainOutbox();
    this.setState('connected');
  }

  private onNoAnswer(reason: Message): void {
    const { address, settings, state } = this;
    this.isHung = true;
    this.connection.renew(state === 'connected' ? reason : TEXTS.hung({ address, ms: settings.replyDeadline }));
  }

  private onConnected(): void {
    const handlers = {
      line: (text: string): void => this.onLine(text),
      overlong: (): void => this.skip(SKIPPED.longLine()),
    };
    this.reader = new LineReader(handlers, this.settings.terminator, this.settings.encoding);
    this.isFresh = true;
    this.heartbeat.start();
    // The operating system accepts connections for a server that hangs.
    if (this.isMistaken || (this.isKnownToAnswer && (this.isHung || this.settings.heartbeat > 0))) void this.ask();
    else this.comeUp();
  }

  private onLost(reason: Message): void {
    this.heartbeat.stop();
    this.endProbe(false);
    this.replies.abandon(reason);
    if (this.state !== 'closed') this.setState('disconnected', reason);
  }

  private onData(chunk: Buffer, isBacklog: boolean): void {
    const protocol = this.isFresh ? otherServiceIn(chunk) : undefined;
    this.isFresh = false;
    if (protocol !== undefined) {
      this.isMistaken = true;
      this.connection.renew(REASONS.otherService({ address: this.address, protocol }));
      return;
    }
    this.heartbeat.signOfLife();
    this.reader?.push(chunk);
    if (isBacklog) this.replies.noteBacklog();
  }

  private onLine(line: string): void {
    const { replyPattern } = this.settings;
    const text = line.includes('>') ? line.replace(PROMPT, '') : line;
    const reply = readReply(line, replyPattern) ?? (text === line ? undefined : readReply(text, replyPattern));
    if (reply) {
      this.noteSpoken();
      if (this.replies.settle(reply)) this.connection.markHealthy();
      else this.skip(SKIPPED.strayReply({ text: excerpt(text) }));
      this.endProbe(true);
      if (reply.code === ACCEPTED && this.state === 'connected' && this.isBeatOpen) this.noteAlive();
      return;
    }
    const action = recognizeLine(text, this.dialect.product, this.dialect.catalog);
    if (!action) {
      this.skip(SKIPPED.unknownLine({ text: excerpt(line) }));
      return;
    }
    this.noteSpoken();
    this.connection.markHealthy();
    const isBeat = this.heartbeat.claims(action);
    // A server may go on reporting actions while it takes no commands.
    if (isBeat || !this.replies.expectsReplies) this.endProbe(true);
    if (this.state === 'closed') return;
    if (isBeat) this.noteAlive();
    else this.hear(action);
  }

  private noteSpoken(): void {
    const wasUnproven = this.isUnproven;
    this.hasSpoken = true;
    if (wasUnproven) this.emit('proven');
  }

  private noteAlive(): void {
    this.isBeatOpen = false;
    this.emit('alive');
  }
}
