import { shownText } from '../../actions/masking';
import type { ActionLine } from '../../actions/types';
import { asGeviError, GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { excerpt } from '../../common/wording';
import type { Delivery } from '../base-link';
import type { Receipt } from '../link';
import { Outbox } from '../outbox';
import type { Charge } from './charge';
import type { Member } from './member';
import type { PairSettings } from './settings';
import { TEXTS } from './texts';
import { TwinEchoes } from './twin-echoes';

const LINK_FAILURES = ['LINK_DOWN', 'LINK_LOST', 'NO_REPLY'];

interface Job {
  delivery: Delivery;
  /** By `performance.now()`: when it must no longer go out. */
  expires: number;
  /** With `sendTo: both`: how it fared on the other server. */
  copy?: Promise<Receipt | GeviError>;
}

interface Attempt {
  job: Job;
  link: Member;
  /** The other server has refused it while on probation. */
  isSecondTry: boolean;
}

export interface DispatcherHooks {
  notSent(command: ActionLine): GeviError;
  warn(warning: Message): void;
  handed(link: Member, command: ActionLine, outcome: Promise<Receipt>): void;
  /** `isSpareServed` has changed. */
  copiesChanged(): void;
}

/** Gives commands to the server in charge, in order across a takeover. One that may have been carried out is never repeated. */
export class Dispatcher {
  readonly twinEchoes = new TwinEchoes();
  private readonly outbox: Outbox<Job>;
  private readonly attempts = new Map<ActionLine, Attempt>();
  private readonly underWay = new Map<Member, number>();
  /** Refused on probation. They wait for the answers to the commands behind them. */
  private refused: (Attempt & { error: GeviError })[] = [];
  /** Set while a failed link gives back what it has not sent. */
  private recalled: Job[] | undefined;
  private hasWarnedOfCopies = false;
  /** Once the spare has accepted a copy, a refusal is about that command alone. */
  private copies: 'unknown' | 'accepted' | 'not taken' = 'unknown';

  constructor(
    private readonly charge: Charge,
    private readonly settings: PairSettings,
    private readonly hooks: DispatcherHooks,
  ) {
    this.outbox = new Outbox(settings.replyDeadline, (job) => this.expire(job));
    // Not by the promise, which would come after the actions that follow the reply.
    for (const link of [charge.active, charge.spare]) link.on('sent', (sent, receipt) => this.onSent(sent, receipt));
  }

  get isSpareServed(): boolean | undefined {
    return this.settings.sendTo === 'both' ? this.charge.spare.isReady && this.copies !== 'not taken' : undefined;
  }

  /** The spare is another one, or has lost its link. */
  forgetCopies(): void {
    this.copies = 'unknown';
  }

  deliver(delivery: Delivery): void {
    const job = { delivery, expires: performance.now() + this.settings.replyDeadline };
    if (this.outbox.isEmpty && this.isClear) this.transmit(job);
    else this.outbox.hold(job);
  }

  pump(): void {
    const [first] = this.refused;
    if (first && !this.underWay.get(first.link)) this.settleRefused(true);
    while (this.isClear) {
      const job = this.outbox.take();
      if (!job) return;
      this.transmit(job);
    }
  }

  recallFrom(link: Member): void {
    if (!this.recalled) setImmediate(() => this.resendRecalled());
    this.recalled ??= [];
    link.recall?.();
  }

  /** The stops of moving cameras are among the last commands, so those that can still go out do. */
  close(): void {
    this.settleRefused(false);
    this.resendRecalled();
    for (let job = this.outbox.take(); job; job = this.outbox.take()) this.transmitInTime(job);
  }

  /** Whether a command that goes out now can overtake no earlier one. */
  private get isClear(): boolean {
    const { active, spare } = this.charge;
    const isDraining = spare.isReady && Boolean(this.underWay.get(spare));
    return active.isReady && !isDraining && !this.recalled && this.refused.length === 0;
  }

  private resendRecalled(): void {
    const { recalled = [] } = this;
    this.recalled = undefined;
    if (recalled.length > 0) this.settleRefused(false);
    for (const job of recalled) this.transmitInTime(job);
    this.pump();
  }

  private transmitInTime(job: Job): void {
    if (this.charge.active.isReady && performance.now() < job.expires) this.transmit(job);
    else this.expire(job);
  }

  private expire({ delivery }: Job): void {
    delivery.fail(this.hooks.notSent(delivery.command));
  }

  private transmit(job: Job): void {
    const { active, spare } = this.charge;
    const sent = this.attempt({ job, link: active, isSecondTry: false });
    if (this.settings.sendTo !== 'both' || !spare.isReady) return;
    const [answered, copy] = [
      this.twinEchoes.expect(job.delivery.command),
      spare.send(job.delivery.command, job.delivery.rank),
    ];
    this.hooks.handed(spare, job.delivery.command, copy);
    job.copy = copy.catch(asGeviError);
    Promise.all([sent, copy]).then(
      () => answered(true),
      () => answered(false),
    );
  }

  private attempt(attempt: Attempt): Promise<Receipt> {
    // An object of its own, by which the link's event names this attempt.
    const command = { ...attempt.job.delivery.command };
    this.attempts.set(command, attempt);
    this.count(attempt.link, 1);
    const sent = attempt.link.send(command, attempt.job.delivery.rank);
    this.hooks.handed(attempt.link, attempt.job.delivery.command, sent);
    sent.catch((error: unknown) => {
      this.attempts.delete(command);
      this.count(attempt.link, -1);
      this.onFailed(attempt, asGeviError(error));
      this.pump();
    });
    return sent;
  }

  private count(link: Member, change: number): void {
    this.underWay.set(link, (this.underWay.get(link) ?? 0) + change);
  }

  private onSent(command: ActionLine, receipt: Receipt): void {
    const attempt = this.attempts.get(command);
    if (!attempt) return;
    const { job, link, isSecondTry } = attempt;
    this.attempts.delete(command);
    this.count(link, -1);
    this.settleRefused(false);
    if (isSecondTry) this.concludeSecondTry(job, this.otherThan(link), receipt);
    else {
      job.delivery.succeed(receipt);
      if (link === this.charge.active) this.charge.noteReceipt(receipt);
      void job.copy?.then((outcome) => this.checkCopy(this.otherThan(link), outcome, receipt));
    }
    this.pump();
  }

  private onFailed(attempt: Attempt, error: GeviError): void {
    const { job, link, isSecondTry } = attempt;
    const { active, isOnProbation } = this.charge;
    if (error.code === 'LINK_LOST' || error.code === 'NO_REPLY') this.settleRefused(false);
    if (isSecondTry) this.concludeSecondTry(job, this.otherThan(link), error);
    else if (error.code === 'REFUSED' && isOnProbation && active.state !== 'closed')
      this.refused.push({ ...attempt, error });
    else if (job.copy && LINK_FAILURES.includes(error.code))
      void job.copy.then((outcome) =>
        outcome instanceof GeviError ? job.delivery.fail(error) : job.delivery.succeed(outcome),
      );
    else if (error.code === 'LINK_DOWN' && link !== active && this.recalled) this.recalled.push(job);
    else job.delivery.fail(error);
  }

  /** A refused command was not carried out, so the other server may be asked, unless a later command may have been. */
  private settleRefused(isInOrder: boolean): void {
    for (const attempt of this.refused.splice(0)) {
      const { job, link, error } = attempt;
      const other = this.otherThan(link);
      if (job.copy) void job.copy.then((outcome) => this.concludeSecondTry(job, link, outcome));
      else if (other.isReady && isInOrder && performance.now() < job.expires)
        void this.attempt({ job, link: other, isSecondTry: true });
      // A primary that has no working standby beside it is in charge, so its word counts.
      else
        job.delivery.fail(
          isInOrder && !other.isReady && this.charge.role === 'primary' && link === this.charge.active
            ? error
            : notInCharge(attempt),
        );
    }
  }

  private concludeSecondTry(job: Job, refuser: Member, outcome: Receipt | GeviError): void {
    if (outcome instanceof GeviError) {
      job.delivery.fail(outcome);
      return;
    }
    job.delivery.succeed(outcome);
    const { active, spare, isOnProbation } = this.charge;
    if (outcome.confirmed && refuser === active && isOnProbation && spare.isReady) this.charge.overrule();
  }

  private checkCopy(link: Member, outcome: Receipt | GeviError, original: Receipt): void {
    const { address } = link;
    if (original.confirmed && link === this.charge.spare && link.isReady && this.copies !== 'accepted') {
      const wasServed = this.isSpareServed;
      this.copies = !(outcome instanceof GeviError) && outcome.confirmed ? 'accepted' : 'not taken';
      if (this.isSpareServed !== wasServed) this.hooks.copiesChanged();
    }
    if (this.hasWarnedOfCopies || !(outcome instanceof GeviError) || outcome.code !== 'REFUSED') return;
    this.hasWarnedOfCopies = true;
    this.hooks.warn(TEXTS.copyRefused({ address }));
  }

  private otherThan(link: Member): Member {
    return link === this.charge.active ? this.charge.spare : this.charge.active;
  }
}

/** Not `REFUSED`, for which an undo would be given up. */
function notInCharge({ job, link: { address } }: Attempt): GeviError {
  return new GeviError('LINK_DOWN', TEXTS.notInCharge({ address, command: excerpt(shownText(job.delivery.command)) }));
}
