import { asGeviError, GeviError } from '../common/errors';
import { LIMITS } from '../common/limits';
import { BROKER_TEXTS } from './broker-texts';
import { HangUps } from './hang-ups';
import { hasExpired, isPassing, type Kind, type Letter } from './letter';
import { LeftTopics } from './left-topics';
import { LetterQueue } from './letter-queue';
import { Refusals } from './refusals';
import type { Session } from './session';

/** An event that has waited for longer says so. */
const LATE_MS = 2000;

export interface OutboxListener {
  /** The broker will never get it. For a state, it gets a later value. */
  lost(letter: Letter): void;
  /** `refusals` has changed. */
  changed(): void;
}

/** What is on its way to the broker, in order and within bounds, until the broker has taken it. */
export class Outbox {
  readonly hangUps = new HangUps();
  readonly left = new LeftTopics();
  readonly refusals = new Refusals({
    retry: (letter) => (isPassing(letter) || this.latest.get(letter.topic) === letter) && this.add(letter),
    lost: (letter) => this.listener.lost(letter),
    changed: () => this.listener.changed(),
  });
  private session: Session | undefined;
  private readonly signals: Letter[] = [];
  private readonly queue = new LetterQueue();
  private readonly unanswered = new Set<Letter>();
  /** The letter that must be answered before another is sent. */
  private lone: Letter | undefined;
  /** Events and notes, while the broker is away. */
  private held: Letter[] = [];
  /** By retained topic, the newest letter, until it is taken. */
  private readonly latest = new Map<string, Letter>();
  private takesEvents = false;
  private serial = 0;

  constructor(private readonly listener: OutboxListener) {}

  get heldEvents(): number {
    return this.held.filter(({ kind }) => kind === 'event').length;
  }

  /** The topics whose removal the broker has not taken yet. */
  unremoved(wanted: 'state' | 'config'): string[] {
    return [...this.latest.values()].flatMap(({ kind, topic, payload }) => (kind === wanted && !payload ? topic : []));
  }

  /** Whether a value for that retained topic is yet to be taken. */
  owes(topic: string): boolean {
    return this.latest.has(topic);
  }

  attach(session: Session): void {
    this.session = session;
  }

  /** Once `status` is what it should be: Home Assistant ignores the events of a site that is offline. */
  releaseEvents(): void {
    if (!this.session || this.takesEvents) return;
    this.expire();
    this.takesEvents = true;
    for (const letter of this.held.splice(0)) this.queue.push(letter);
    this.pump();
  }

  /** An event or note without a receipt goes out again on the next connection. */
  detach(why: GeviError): void {
    if (this.session?.wasGivenUp === false) this.hangUps.onHangUp([...this.unanswered], why);
    const items = [...this.unanswered, ...this.signals.splice(0), ...this.queue.clear(), ...this.refusals.clear()];
    [this.session, this.lone, this.takesEvents] = [undefined, undefined, false];
    this.unanswered.clear();
    this.latest.clear();
    for (const item of new Set(items))
      if (typeof item === 'function') item();
      else if (isPassing(item)) this.held.push(item);
      else item.settle?.(why);
    this.held.sort((a, b) => a.serial - b.serial);
  }

  retain(topic: string, payload: string, kind: 'state' | 'config' = 'state'): void {
    if (!this.session) return;
    const letter = this.letter(kind, topic, payload, true);
    this.latest.set(topic, letter);
    this.add(letter);
  }

  event(topic: string, fields: object, tick: number): void {
    this.pass({ ...this.letter('event', topic, fields), tick }, this.takesEvents);
  }

  note(topic: string, payload: string): void {
    this.pass(this.letter('note', topic, payload), this.session !== undefined);
  }

  /** For a caller that can try again later. */
  noteIfRoom(topic: string, payload: string): boolean {
    const hasRoom = this.takesEvents && !this.queue.isFull;
    if (hasRoom) this.note(topic, payload);
    return hasRoom;
  }

  /** Goes before all else, and once. Resolves with why it was not taken, if so. */
  signal(topic: string, payload: string, retain = false): Promise<GeviError | undefined> {
    if (!this.session) return Promise.resolve(new GeviError('LINK_DOWN', BROKER_TEXTS.away()));
    return new Promise((settle) => {
      this.signals.push({ ...this.letter('signal', topic, payload, retain), settle });
      this.pump();
    });
  }

  /** Counts the held letters that have become too old as lost. */
  expire(): void {
    const all = this.held;
    this.held = [];
    for (const letter of all)
      if (hasExpired(letter)) this.listener.lost(letter);
      else this.held.push(letter);
  }

  /** Resolves when all that is queued now has been taken or refused, or the connection has ended. */
  flushed(): Promise<void> {
    if (!this.session) return Promise.resolve();
    return new Promise((resolve) => {
      this.queue.push(resolve);
      this.pump();
    });
  }

  private letter(kind: Kind, topic: string, payload: Letter['payload'], retain = false): Letter {
    return { kind, topic, payload, retain, serial: this.serial++, tick: performance.now() };
  }

  private pass(letter: Letter, isOpen: boolean): void {
    if (isOpen ? this.queue.isFull : this.held.length >= LIMITS.waitingMessages) this.listener.lost(letter);
    else if (isOpen) this.add(letter);
    else this.held.push(letter);
  }

  private add(letter: Letter): void {
    const replaced = this.queue.push(letter);
    if (replaced && replaced.payload !== letter.payload) this.listener.lost(replaced);
    this.pump();
  }

  private pump(): void {
    const { session, unanswered, signals, queue } = this;
    while (session && !this.lone && unanswered.size < session.window) {
      const item = signals[0] ?? queue.peek();
      if (!item) return;
      const goesAlone = typeof item === 'function' || this.hangUps.isSuspect(item);
      if (goesAlone && unanswered.size > 0) return;
      if (!signals.shift()) queue.shift();
      if (typeof item === 'function') item();
      else if (hasExpired(item)) {
        this.refusals.remove(item);
        this.listener.lost(item);
      } else {
        if (goesAlone) this.lone = item;
        unanswered.add(item);
        void this.send(session, item);
      }
    }
  }

  private async send(session: Session, letter: Letter): Promise<void> {
    const { topic, payload, retain, tick } = letter;
    const text =
      typeof payload === 'string' ? payload : JSON.stringify({ ...payload, late: performance.now() - tick > LATE_MS });
    const ban = this.hangUps.banOn(letter);
    this.left.onSending(letter);
    const error = await (ban ? Promise.resolve(ban) : session.publish(topic, text, retain).catch(asGeviError));
    // If the connection has ended, `detach` sees to the letter.
    if ((error && error === session.failure) || !this.unanswered.delete(letter)) return;
    this.lone = undefined;
    if (error) this.left.onRefused(letter, error, Boolean(ban));
    else this.left.onTaken(letter);
    if (!error) this.hangUps.onTaken(letter);
    else if (!ban) this.hangUps.onRefused(letter);
    if (letter.settle) letter.settle(error ?? undefined);
    else if (!error) {
      if (this.latest.get(topic) === letter) this.latest.delete(topic);
      this.refusals.onTaken(letter);
    }
    // A later value has been taken meanwhile.
    else if (retain && !this.latest.has(topic)) this.listener.lost(letter);
    else this.refusals.add(letter, error);
    this.pump();
  }
}
