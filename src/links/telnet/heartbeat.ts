import type { ActionInput } from '../../actions/format';
import type { ActionLine } from '../../actions/types';
import type { Message } from '../../common/messages';
import { TEXTS } from './texts';

const BEAT_TEXT = 'alive!';
const BEATS_RECOGNIZED = 10;

export interface HeartbeatOptions {
  /** 0 is off. */
  intervalMs: number;
  deadlineMs: number;
  /** A missing reply to it is the reply tracker's business. */
  send(action: ActionInput): void;
  /** Whether this server should show a sign of life although it has never pushed a beat back. */
  isSignExpected(): boolean;
  dead(reason: Message): void;
}

/** Keeps traffic on a quiet link. On a server that does not reply, the beat coming back as an action is the sign of life. */
export class Heartbeat {
  serverPushesBeats = false;
  private interval: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private lastNumber: number | undefined;

  constructor(private readonly options: HeartbeatOptions) {}

  start(): void {
    if (this.options.intervalMs > 0) this.interval = setInterval(() => this.onInterval(), this.options.intervalMs);
  }

  stop(): void {
    clearInterval(this.interval);
    this.signOfLife();
  }

  signOfLife(): void {
    clearTimeout(this.deadline);
    this.deadline = undefined;
  }

  /** With the heartbeat off, the number stays 0, so that it cannot run into one that a site's mappings use. */
  nextBeat(): ActionInput {
    this.lastNumber = this.options.intervalMs > 0 ? (this.lastNumber ?? 0) + 1 : 0;
    return { name: 'CustomAction', params: { arg1: this.lastNumber, arg2: BEAT_TEXT } };
  }

  isOurs({ name, args: [number, text] }: ActionLine): boolean {
    const { lastNumber: last } = this;
    if (last === undefined || name !== 'CustomAction' || text !== BEAT_TEXT) return false;
    return typeof number === 'number' && number <= last && number > last - BEATS_RECOGNIZED;
  }

  /** Whether `action` is one of our beats coming back, which flows have no use for. */
  claims(action: ActionLine): boolean {
    const isOurs = this.isOurs(action);
    this.serverPushesBeats ||= isOurs;
    return isOurs;
  }

  private onInterval(): void {
    const { deadlineMs } = this.options;
    this.options.send(this.nextBeat());
    if (!this.serverPushesBeats && !this.options.isSignExpected()) return;
    this.deadline ??= setTimeout(() => {
      this.options.dead(TEXTS.noHeartbeat({ ms: deadlineMs }));
    }, deadlineMs);
  }
}
