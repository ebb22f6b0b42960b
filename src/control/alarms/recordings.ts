import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { paramReader, valueKey } from '../../actions/compare';
import { BoundedMap, getOrCreate, removeFrom } from '../../common/collections';
import { asGeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { quoted, someOf } from '../../common/wording';
import type { History } from '../../site/history';
import type { Cause, Heard, Traffic } from '../../site/traffic';
import { savedFormOf, type Order, type SavedOrder } from '../state/orders';
import type { Reconciler } from '../state/reconciler';
import { REASONS } from '../state/texts';
import { EFFECT_TEXTS } from './effect-texts';
import { nodeOf } from './state';

const ANSWER_MS = 5000;
const ANSWERS: Record<string, string> = { StartEvent: 'EventStarted', StopEvent: 'EventStopped' };
const SUBJECT = 'recording ';

const identifier = z.union([z.number(), z.string()]);
export type Identifier = z.infer<typeof identifier>;

const recordingSchema = z.object({
  alarm: z.string(),
  name: z.string(),
  type: identifier,
  key: identifier,
  /** False until its `StartEvent` has gone out. */
  mayBeRunning: z.boolean(),
  rank: z.int().optional(),
  /** From a record that may be outdated, so it is never started again. */
  isStale: z.literal(true).optional(),
});
type Recording = z.infer<typeof recordingSchema>;

export const savedRecordingsSchema = z.object({ running: z.array(recordingSchema) });
type SavedRecordings = z.infer<typeof savedRecordingsSchema>;

/** Ten digits that fit a signed 32-bit number. */
const KEYS = { first: 1_000_000_000, end: 2 ** 31 };
let lastKey = randomInt(KEYS.first, KEYS.end);

/**
 * One `StopEvent` must end one recording. Keys count on from a random start, since another Node-RED on the same recorder
 * has the same clock, and a copy of this one the same record.
 */
export function newForeignKey(): number {
  return (lastKey = lastKey + 1 < KEYS.end ? lastKey + 1 : KEYS.first);
}

const subjectOf = ({ type, key }: Recording): string => `${SUBJECT}${type} ${key}`;

const causeOf = ({ alarm, name }: Recording): Cause => ({ node: { id: nodeOf(alarm), name } });

/** What an alarm needs of the recorders of its cameras. */
export type Recorder = Pick<Recordings, 'has' | 'start' | 'stop' | 'stopOrphans' | 'classify'>;

/** The events that alarms run on one recorder. The alarms themselves may belong to another server. */
export class Recordings {
  /** The nodes whose alarms record here. */
  readonly users = new Set<string>();
  /** Frozen once started, so that saving writes each only once. */
  private readonly running = new Map<string, Recording>();
  private readonly awaited = new BoundedMap<string, { name: string; until: number }[]>(LIMITS.waitingCommands);
  private readonly answered = new WeakMap<Heard, Set<string>>();
  /** The subjects of those that were running when the link failed. */
  private inDoubt = new Set<string>();

  constructor(
    private readonly traffic: Traffic,
    private readonly history: Pick<History, 'expect'>,
    private readonly reconciler: Reconciler,
    private readonly changed: () => void,
  ) {
    reconciler.on('sending', (order) => this.onSending(order));
    traffic.link.on('state', (state) => state === 'disconnected' && this.doubtAll());
    // A server that has taken over gets its starts first.
    traffic.link.on('ready', () => this.inDoubt.size > 0 && setImmediate(() => this.tellOfDoubt()));
  }

  has(alarm: string): boolean {
    return this.running.has(alarm);
  }

  async start(recording: Omit<Recording, 'mayBeRunning'>, cameras: number[], cause: Cause): Promise<unknown> {
    this.history.expect(recording.type, recording.key, { cameras, alarm: recording.name });
    const started = { ...recording, mayBeRunning: false, rank: cause.rank };
    const order = this.orderFor('StartEvent', started, cause);
    this.adopt(started);
    return this.reconciler.send(order);
  }

  /** For one that was started elsewhere. */
  adopt(recording: Recording): void {
    this.running.set(recording.alarm, recording);
    this.changed();
  }

  async stop(alarm: string, cause: Cause): Promise<unknown> {
    const recording = this.running.get(alarm);
    if (!recording) return undefined;
    const subject = subjectOf(recording);
    this.running.delete(alarm);
    this.reconciler.lapse(subject, 'at-most-once', REASONS.alarmEnded());
    this.changed();
    const needsStop = recording.mayBeRunning || this.reconciler.isPending(subject, 'now-or-never');
    if (!needsStop) return undefined;
    return this.reconciler.send({
      ...this.orderFor('StopEvent', recording, cause),
      endsUnsent: !recording.mayBeRunning,
    });
  }

  stopOrphans(isOrphan = (alarm: string): boolean => !this.users.has(nodeOf(alarm))): void {
    for (const recording of [...this.running.values()])
      if (isOrphan(recording.alarm)) this.reconciler.unattended([this.stop(recording.alarm, causeOf(recording))]);
  }

  /** For a server that has taken over. */
  startAgain(sentSubjects: Pick<Set<string>, 'has'>): void {
    this.inDoubt.clear();
    const orders = this.ordersForRunning('StartEvent', (each) => !each.isStale && !sentSubjects.has(subjectOf(each)));
    this.reconciler.unattended(orders.map((order) => this.reconciler.send(order)));
  }

  /** What would end the recordings that may be running. */
  undos(): SavedOrder[] {
    return this.ordersForRunning('StopEvent', () => true).flatMap((order) => savedFormOf(order, Date.now()));
  }

  /**
   * `own`: the recorder's answer to what the node's alarms sent, which can come after one has moved on and must not
   * move it back. `foreign`: an event of its type that someone else started or stopped.
   */
  classify(node: string, type: Identifier, heard: Heard): 'own' | 'foreign' | undefined {
    const { action } = heard;
    if (!Object.values(ANSWERS).includes(action.name)) return undefined;
    if (valueKey(paramReader(action, this.traffic.dialect)('TypeID') ?? null) !== String(type)) return undefined;
    const answered = this.answered.get(heard) ?? new Set();
    if (answered.has(node)) return 'own';
    const awaited = this.awaited.get(node) ?? [];
    const answer = awaited.find(({ name, until }) => name === action.name && until > performance.now());
    if (!answer) return 'foreign';
    removeFrom(awaited, answer);
    this.answered.set(heard, answered.add(node));
    return 'own';
  }

  save(): SavedRecordings {
    return { running: [...this.running.values()] };
  }

  restore({ running }: SavedRecordings): void {
    for (const recording of running) this.running.set(recording.alarm, Object.freeze(recording));
    this.doubtAll();
  }

  private doubtAll(): void {
    this.inDoubt = new Set([...this.running.values()].filter(({ mayBeRunning }) => mayBeRunning).map(subjectOf));
  }

  private tellOfDoubt(): void {
    const { isReady, address } = this.traffic.link;
    if (!isReady) return;
    const doubted = [...this.running.values()].filter((each) => !each.isStale && this.inDoubt.has(subjectOf(each)));
    this.inDoubt.clear();
    if (doubted.length === 0) return;
    const names = someOf(doubted.map(({ name }) => quoted(name)));
    this.traffic.emit('warning', EFFECT_TEXTS.recordingsInDoubt({ address, names, count: doubted.length }));
  }

  private ordersForRunning(name: 'StartEvent' | 'StopEvent', isMeant: (recording: Recording) => boolean): Order[] {
    return [...this.running.values()].flatMap((recording) => {
      try {
        return recording.mayBeRunning && isMeant(recording) ? this.orderFor(name, recording, causeOf(recording)) : [];
      } catch (error) {
        this.traffic.emit('fault', asGeviError(error));
        return [];
      }
    });
  }

  private orderFor(name: 'StartEvent' | 'StopEvent', recording: Recording, cause: Cause): Order {
    return {
      subject: subjectOf(recording),
      command: this.traffic.prepare({ name, params: { TypeID: recording.type, ForeignKey: recording.key } }),
      guarantee: name === 'StartEvent' ? 'at-most-once' : 'until-delivered',
      cause: { rank: recording.rank, ...cause, sender: recording.alarm },
    };
  }

  private onSending({ subject, command, cause: { sender: alarm } }: Order): void {
    const name = ANSWERS[command.name];
    if (!subject.startsWith(SUBJECT) || typeof alarm !== 'string' || name === undefined) return;
    const recording = this.running.get(alarm);
    if (recording && command.name === 'StartEvent' && subjectOf(recording) === subject)
      this.running.set(alarm, Object.freeze({ ...recording, mayBeRunning: true }));
    const now = performance.now();
    const awaited = getOrCreate(this.awaited, nodeOf(alarm), () => []);
    while ((awaited[0]?.until ?? Infinity) <= now) awaited.shift();
    awaited.push({ name, until: now + ANSWER_MS });
  }
}
