import { asGeviError, type GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import type { Link } from '../../links/link';
import { levelOf, PLAIN, STOP, type Job } from './job';
import { Pace } from './pace';
import { closedFirst, outdated, tooLate, tooMany } from './unsent';
import { WaitingJobs } from './waiting-jobs';

/** With more work than this waiting, the server is behind. */
export const BEHIND_MS = 500;
/** A server that has never replied, and has not for this long, may be one that never does. */
const SILENCE_MS = 500;
/** An urgent command takes this much outdated work of its device along. More is dropped. */
const CARRIED_MS = 100;
/** Commands within this time are one burst, such as a list. Once it has begun in time, all of it goes out. */
const BURST_MS = 250;
/** A server that needs longer for a command is slow. A faster one is sent every command of a burst. */
const SLOW_MS = 2;
/** How long a link waits for replies as it closes. */
const CLOSING_MS = 1000;
const SWEEP_MS = 50;

/** Hands the link no more commands than its server works off in a moment, so that an urgent one never waits long. */
export class CommandQueue {
  /** Commands that failed here, and so never reached the link. */
  dropped = 0;
  private readonly pace = new Pace();
  private readonly waiting = new WaitingJobs();
  /** By level: when the last command was given that went out in time. */
  private readonly bursts = new Map<number, number>();
  private serial = 0;
  private underWay = 0;
  private busySince = 0;
  private wasConfirmed: boolean | undefined;
  private wasDown = true;
  private isPumping = false;
  private sweeper: NodeJS.Timeout | undefined;

  constructor(
    private readonly link: Link,
    private readonly deadlineMs: number,
    /** The link is back. What is added now takes its place among what has waited. */
    private readonly onReady: () => void,
  ) {
    link.on('ready', () => {
      this.wasDown = true;
      this.pump();
    });
    link.on('takeover', () => {
      this.wasConfirmed = undefined;
      this.pace.reset();
    });
    link.on('state', (state) => {
      if (link.isReady) return;
      this.wasDown = true;
      this.bursts.clear();
      if (this.wasConfirmed !== false) this.pace.reset();
      if (state === 'closed') for (const job of this.waiting.list()) this.drop(job, closedFirst(job));
    });
  }

  /** Whether a reply will tell when the server has taken a command. */
  get expectsReplies(): boolean {
    return this.link.expectsReplies ?? this.wasConfirmed ?? true;
  }

  nextSerial(): number {
    return ++this.serial;
  }

  /** Whether a command of that rank would have to wait long. */
  isBehind(rank = PLAIN): boolean {
    return this.pace.msFor(this.waiting.countFrom(rank)) > BEHIND_MS;
  }

  /** Whether a command of another subject, given after `serial`, waits for one of the devices. */
  hasNewer(devices: readonly string[], serial: number, subject: string): boolean {
    return devices.some((device) => this.waiting.hasNewer(device, serial, subject));
  }

  add(job: Job): void {
    const { link, waiting } = this;
    const isFree = waiting.size === 0 && !this.wasDown && !this.isPumping && link.isReady && this.hasRoom;
    if (isFree || link.state === 'closed') this.send(job, performance.now());
    else if (job.terms.isMomentary && this.countAgainst(job) + this.underWay >= LIMITS.waitingCommands)
      this.drop(job, tooMany(job));
    else {
      waiting.add(job);
      this.pump();
    }
  }

  /** Whether it was still waiting. If so, it gets no outcome. */
  withdraw(job: Job): boolean {
    return this.waiting.remove(job);
  }

  /** Before the link closes: sends every stop, and of the rest what the server can still answer. */
  flush(): void {
    const now = performance.now();
    while (this.link.isReady && this.underWay < LIMITS.waitingCommands) {
      const hasTime = this.pace.msFor(this.underWay) < CLOSING_MS;
      if (!(hasTime || this.waiting.countFrom(STOP) > 0) || !this.sendNext(now)) return;
    }
  }

  private get hasRoom(): boolean {
    return this.underWay < this.pace.window;
  }

  /** A flood of plain commands must not keep a stop or an alarm out. */
  private countAgainst(job: Job): number {
    const level = levelOf(job);
    return level === PLAIN ? this.waiting.size : this.waiting.countFrom(level) - this.underWay;
  }

  private pump(): void {
    if (this.isPumping) return;
    this.isPumping = true;
    try {
      if (this.wasDown && this.link.isReady) {
        this.wasDown = false;
        this.onReady();
      }
      while (this.waiting.size > 0 && this.hasRoom && this.link.isReady) this.sendNext(performance.now());
    } finally {
      this.isPumping = false;
    }
    if (this.waiting.size > 0) this.sweeper ??= setTimeout(() => this.sweep(), Math.min(SWEEP_MS, this.deadlineMs));
  }

  /** Returns false if nothing waits. */
  private sendNext(now: number): boolean {
    const wanted = this.waiting.next(now);
    if (!wanted) return false;
    const job = this.waiting.firstBefore(wanted);
    const isInTheWay = job !== wanted && this.pace.msFor(this.waiting.countBeside(job)) > CARRIED_MS;
    if (isInTheWay && job.terms.isMomentary && this.waiting.isSuperseded(job)) this.drop(job, outdated(job));
    else if (this.isLate(job, now)) this.drop(job, tooLate(job, this.link));
    else {
      this.waiting.remove(job);
      this.send(job, now, job === wanted);
    }
    return true;
  }

  private send(job: Job, now: number, isItsTurn = true): void {
    const { since } = job.terms;
    if (this.underWay === 0) this.pace.resume((this.busySince = now));
    const position = ++this.underWay;
    if (isItsTurn && now - since < this.deadlineMs) this.bursts.set(levelOf(job), since);
    job.goingOut(now);
    this.link.send(job.command, job.terms.rank).then(
      (receipt) => {
        this.underWay--;
        this.wasConfirmed = receipt.confirmed;
        if (receipt.confirmed) this.pace.answered(now, position, performance.now());
        else this.pace.unanswered();
        job.succeeded(receipt);
        this.pump();
      },
      (thrown: unknown) => {
        const error = asGeviError(thrown);
        this.underWay--;
        if (error.code === 'REFUSED') this.pace.answered(now, position, performance.now());
        job.failed(error);
        this.pump();
      },
    );
  }

  /** Without a link, what is owed fails too: the reconciler keeps it. */
  private isLate(job: Job, now: number): boolean {
    const { since, isMomentary } = job.terms;
    if (now - since < this.deadlineMs) return false;
    if (!this.link.isReady) return true;
    return isMomentary && since > (this.bursts.get(levelOf(job)) ?? -Infinity) + BURST_MS;
  }

  /** A contact's on is not outdated by its off, since the two may be a pulse. */
  private isOutdated(job: Job, now: number): boolean {
    const { since, isMomentary } = job.terms;
    if (!isMomentary || now - since < BEHIND_MS || job.footprint.kind === 'contact') return false;
    return this.pace.msFor(1) > SLOW_MS && this.waiting.isSuperseded(job);
  }

  private sweep(): void {
    const now = performance.now();
    this.sweeper = undefined;
    const mayBeSilent = this.wasConfirmed !== true && this.link.hasReplied !== true;
    if (mayBeSilent && this.underWay > 0 && now - this.busySince >= SILENCE_MS) this.pace.unanswered();
    for (const job of this.waiting.list()) {
      const error = this.isLate(job, now) ? tooLate(job, this.link) : this.isOutdated(job, now) && outdated(job);
      if (error && this.waiting.remove(job)) this.drop(job, error);
    }
    this.pump();
  }

  private drop(job: Job, error: GeviError): void {
    this.waiting.remove(job);
    this.dropped++;
    // As from a link, the outcome never comes within the call that gave the command.
    queueMicrotask(() => job.failed(error));
  }
}
