import type { Receipt, Role } from '../link';
import { otherThan, type Member } from './member';

/** How long a primary that is still connecting is waited for at the start. */
const HEAD_START_MS = 1000;
const MOST_DOUBLINGS = 6;

/** The SDK bridge takes commands while its events are away, which is better than nothing. */
const fitnessOf = ({ state, isReady }: Member): number => (state === 'connected' ? 2 : Number(isReady));

/** Decides which server of a pair is in charge. */
export class Charge {
  role: Role = 'primary';
  /** From a takeover until the server accepts a command. Until then a refusal may only mean that it is not in charge. */
  isOnProbation = false;
  private hasBeenHeard = false;
  private hasIgnoredCommand = false;
  private isPrimaryStarting = false;
  /** Failbacks in a row after which the primary refused what the standby accepted. */
  private vainFailbacks = 0;
  private headStart: NodeJS.Timeout | undefined;
  private failback: NodeJS.Timeout | undefined;

  constructor(
    private readonly members: Record<Role, Member>,
    private readonly failbackMs: number,
    private readonly changed: (isFailure: boolean) => void,
  ) {}

  get active(): Member {
    return this.members[this.role];
  }

  get spare(): Member {
    return this.members[otherThan(this.role)];
  }

  start(): void {
    this.isPrimaryStarting = true;
    this.headStart = setTimeout(() => {
      this.headStart = undefined;
      this.review();
    }, HEAD_START_MS);
  }

  stop(): void {
    clearTimeout(this.headStart);
    this.cancelFailback();
  }

  /** After any change of a link's state. */
  review(): void {
    const { primary } = this.members;
    const wasStarting = this.isPrimaryStarting;
    this.isPrimaryStarting &&= primary.state === 'connecting';
    if (this.isPrimaryStarting && this.headStart && this.role === 'primary') return;
    if (fitnessOf(this.spare) > fitnessOf(this.active)) this.handOver(true);
    else if (this.role === 'primary' || primary.state !== 'connected') this.cancelFailback();
    else if (wasStarting || this.isStandbyUseless) this.handOver(false);
    else this.failback ??= setTimeout(() => void this.failBack(), this.failbackMs * 2 ** this.vainFailbacks);
  }

  noteAction(from: Member): void {
    if (from === this.active) this.hasBeenHeard = true;
  }

  noteReceipt({ confirmed }: Receipt): void {
    if (confirmed && this.role === 'primary') this.vainFailbacks = 0;
    if (confirmed) this.isOnProbation = false;
    if (confirmed || this.hasIgnoredCommand) return;
    this.hasIgnoredCommand = true;
    this.review();
  }

  /** The spare has accepted a command that the server on probation refused. */
  overrule(): void {
    if (this.role === 'primary') this.vainFailbacks = Math.min(this.vainFailbacks + 1, MOST_DOUBLINGS);
    this.handOver(false, false);
  }

  /** It has shown no sign of working, so a primary that answers is the better choice even before it is steady. */
  private get isStandbyUseless(): boolean {
    return (
      this.isOnProbation && this.hasIgnoredCommand && !this.hasBeenHeard && this.members.primary.hasReplied === true
    );
  }

  private async failBack(): Promise<void> {
    const { failback } = this;
    // An open connection does not show that the server behind it works.
    const answers = (await this.members.primary.check?.()) ?? true;
    if (this.failback !== failback) return;
    this.cancelFailback();
    if (answers) this.handOver(false);
    else this.review();
  }

  private cancelFailback(): void {
    clearTimeout(this.failback);
    this.failback = undefined;
  }

  private handOver(isFailure: boolean, isOnProbation = true): void {
    this.cancelFailback();
    this.role = otherThan(this.role);
    this.isOnProbation = isOnProbation;
    this.hasBeenHeard = this.hasIgnoredCommand = false;
    this.changed(isFailure);
    if (this.active.state !== 'closed') this.review();
  }
}
