import { LIMITS } from '../../common/limits';

/** A third of a second for a server that does 50 commands a second. */
const FIRST_WINDOW = 16;
/** How long a command should wait at the server, beyond the round trip. A long round trip gets the longer time. */
const QUEUEING_MS = { least: 100, most: 300 };
/** One quick reply says little about a burst. */
const GREATEST_GROWTH = 32;
/** After a pause the server may be busy with something else. */
const PAUSE_MS = 1000;
const REPLIES_PER_SAMPLE = 8;

/** Measures how fast a server answers, and so how many commands may be under way at once. */
export class Pace {
  window = FIRST_WINDOW;
  private roundTripMs = Infinity;
  private lastReplyAt = -Infinity;
  private isMeasured = true;
  private sample = { replies: 0, ms: 0 };
  /** Of the last two samples. The lower counts, since one stall does not make a server slow. */
  private msPerCommand: [number, number] = [0, 0];

  /** How long the server needs for that many commands; 0 while that is unknown. */
  msFor(commands: number): number {
    return commands * Math.min(...this.msPerCommand);
  }

  /** The server has answered a command that went out at `sentAt`, as the last of `underWay`. */
  answered(sentAt: number, underWay: number, now: number): void {
    if (!this.isMeasured) this.reset();
    const ms = Math.max(now - sentAt, 0.001);
    // A command that had the link to itself also shows a round trip that has grown.
    const wasAlone = this.window === 1 && underWay === 1;
    this.roundTripMs = wasAlone ? ms : Math.min(this.roundTripMs, ms);
    const allowedMs = this.roundTripMs + Math.min(Math.max(2 * this.roundTripMs, QUEUEING_MS.least), QUEUEING_MS.most);
    const fitting = Math.floor(underWay * Math.min(allowedMs / ms, GREATEST_GROWTH));
    // A quick reply with few under way does not show that more would be too many.
    const window = ms > allowedMs ? fitting : Math.max(this.window, fitting);
    this.window = Math.min(Math.max(window, 1), LIMITS.waitingCommands);
    // Only the time between two replies of a busy server is its work, without the round trip.
    if (sentAt < this.lastReplyAt) this.addToSample(now - this.lastReplyAt);
    // A server that is sent one command at a time is never seen busy.
    else if (wasAlone) this.addToSample(ms);
    this.lastReplyAt = now;
  }

  /** Without replies there is nothing to measure, so nothing is held back. */
  unanswered(): void {
    if (this.isMeasured) this.reset();
    this.isMeasured = false;
    this.window = LIMITS.waitingCommands;
  }

  /** A command is about to go out while none is under way. */
  resume(now: number): void {
    if (this.isMeasured && now - this.lastReplyAt > PAUSE_MS) this.reset();
  }

  reset(): void {
    this.window = FIRST_WINDOW;
    this.roundTripMs = Infinity;
    this.isMeasured = true;
    this.sample = { replies: 0, ms: 0 };
    this.msPerCommand = [0, 0];
  }

  private addToSample(ms: number): void {
    this.sample.ms += ms;
    if (++this.sample.replies < REPLIES_PER_SAMPLE) return;
    this.msPerCommand = [this.msPerCommand[1], this.sample.ms / REPLIES_PER_SAMPLE];
    this.sample = { replies: 0, ms: 0 };
  }
}
