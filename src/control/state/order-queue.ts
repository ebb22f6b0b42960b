import { getOrCreate, removeFrom } from '../../common/collections';
import type { Footprint } from '../../site/queue/footprint';
import type { Caller, Sending } from '../../site/sending';
import type { Order } from './orders';

/** A command that has failed this often may be what breaks the link, so nothing waits for it any longer. */
export const QUICK_RETRIES = 3;

export interface Entry extends Order {
  /** By the wall clock, for display. */
  since: number;
  /** By `performance.now()`. */
  givenAt: number;
  /** As in `Terms`. */
  serial: number;
  turn: number;
  /** The same for the orders that were given in one go. */
  batch: number;
  footprint: Footprint;
  /**
   * `queued`: waiting for its turn on the link. `backing off`: waiting for a retry. `unconfirmed`: out, but a dying link
   * may have swallowed it.
   */
  state: 'waiting' | 'queued' | 'under way' | 'backing off' | 'unconfirmed';
  /** Its last try. */
  sending?: Sending;
  failures: number;
  /** Those who have not yet been told an outcome. */
  callers: Caller[];
  /** Runs while a caller waits for it to go out. */
  deadline?: NodeJS.Timeout;
  /** Ends `backing off` or `unconfirmed`. */
  timer?: NodeJS.Timeout;
}

/** Whether a start behind it must wait: a repeated undo would otherwise undo that start. */
export function holdsBack({ guarantee, state, failures }: Entry): boolean {
  return guarantee === 'until-delivered' && state !== 'unconfirmed' && failures < QUICK_RETRIES;
}

/** The commands that a server has yet to get, oldest first, and which of them may go next. */
export class OrderQueue {
  readonly all = new Set<Entry>();
  /** Set by every change that is worth saving. */
  hasNews = false;
  private readonly bySubject = new Map<string, Entry[]>();
  private readonly byTarget = new Map<string, Set<Entry>>();
  private readonly due = new Set<Entry>();
  /** By subject: the entries that can hold others back. Without any, a long queue costs no more than a short one. */
  private readonly blockers = new Map<string, Set<Entry>>();

  of(subject: string): readonly Entry[] {
    return this.bySubject.get(subject) ?? [];
  }

  /** Those that set this monitor, contact or axis, whatever their subject. */
  setting(target: string | undefined): Iterable<Entry> {
    return (target === undefined ? undefined : this.byTarget.get(target)) ?? [];
  }

  mayBlock(subject: string): boolean {
    return this.blockers.has(subject);
  }

  add(entry: Entry): void {
    this.all.add(entry);
    getOrCreate(this.bySubject, entry.subject, () => []).push(entry);
    const { target } = entry.footprint;
    if (target !== undefined) getOrCreate(this.byTarget, target, () => new Set()).add(entry);
    this.review(entry);
  }

  remove(entry: Entry): void {
    clearTimeout(entry.deadline);
    clearTimeout(entry.timer);
    if (!this.all.delete(entry)) return;
    this.due.delete(entry);
    const entries = this.bySubject.get(entry.subject) ?? [];
    removeFrom(entries, entry);
    if (entries.length === 0) this.bySubject.delete(entry.subject);
    const { target = '' } = entry.footprint;
    if (this.byTarget.get(target)?.delete(entry) && this.byTarget.get(target)?.size === 0) this.byTarget.delete(target);
    this.review(entry);
  }

  setState(entry: Entry, state: Entry['state']): void {
    clearTimeout(entry.timer);
    entry.state = state;
    this.due.delete(entry);
    this.review(entry);
  }

  next(): Entry | undefined {
    return this.due.values().next().value;
  }

  setGuarantee(entry: Entry, guarantee: Entry['guarantee']): void {
    this.hasNews = true;
    entry.guarantee = guarantee;
    this.review(entry);
  }

  private review(entry: Entry): void {
    const { subject, guarantee, state } = entry;
    const [isQueued, couldBlock] = [this.all.has(entry), this.mayBlock(subject)];
    this.hasNews ||= guarantee !== 'now-or-never';
    if (isQueued && (guarantee === 'until-delivered' || state === 'backing off'))
      getOrCreate(this.blockers, subject, () => new Set()).add(entry);
    else if (this.blockers.get(subject)?.delete(entry) && this.blockers.get(subject)?.size === 0)
      this.blockers.delete(subject);
    if (couldBlock || this.mayBlock(subject)) this.reviewAll(subject);
    else if (isQueued && state === 'waiting') this.due.add(entry);
  }

  private reviewAll(subject: string): void {
    let isUndoOpen = false;
    let isBlocked = false;
    for (const entry of this.of(subject)) {
      if (entry.state === 'waiting') {
        isBlocked ||= isUndoOpen && entry.guarantee !== 'until-delivered';
        if (isBlocked) this.due.delete(entry);
        else this.due.add(entry);
      }
      // A start that is tried again must still come before its own undo.
      isBlocked ||= entry.state === 'backing off' && entry.guarantee !== 'until-delivered';
      isUndoOpen ||= holdsBack(entry);
    }
  }
}
