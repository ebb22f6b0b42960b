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
  dead(reason: Message): void;
}

/** Keeps traffic on a quiet link. On a server that does not reply, the beat coming back as an action is the sign of life. */
export class Heartbeat {
  private interval: NodeJS.Timeout | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private count = 0;
  private serverPushesBeats = false;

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

  /** Whether `action` is one of our beats coming back, which flows have no use for. */
  claims({ name, args: [number, text] }: ActionLine): boolean {
    if (this.count === 0 || name !== 'CustomAction' || text !== BEAT_TEXT) return false;
    const isOurs = typeof number === 'number' && number <= this.count && number > this.count - BEATS_RECOGNIZED;
    this.serverPushesBeats ||= isOurs;
    return isOurs;
  }

  private onInterval(): void {
    const { deadlineMs } = this.options;
    this.options.send({ name: 'CustomAction', params: { arg1: ++this.count, arg2: BEAT_TEXT } });
    if (!this.serverPushesBeats) return;
    this.deadline ??= setTimeout(() => {
      this.options.dead(TEXTS.noHeartbeat({ ms: deadlineMs }));
    }, deadlineMs);
  }
}
