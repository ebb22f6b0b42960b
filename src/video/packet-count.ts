// What ffmpeg has copied of a clip. Its exit code does not tell.

import { ShortGaps } from './short-gaps';

/** A longer pause is a gap at any frame rate. */
export const LONGEST_PAUSE_SECONDS = 2;
/** With B-frames, packets are out of order by at most this many. */
const MOST_REORDERED = 16;
const ROUNDING_SECONDS = 0.001;

/** Reads ffmpeg's `framecrc` output, whose lines are: stream, decoding time, showing time, duration, size, and more. */
export class PacketCount {
  bytes = 0;
  /** Between two frames, in seconds. Like `gapSeconds`, it is final after `end`. */
  longestPause = 0;
  private longGapSeconds = 0;
  private readonly shortGaps = new ShortGaps();
  private unit = 0;
  private latest = 0;
  private settled = 0;
  private readonly unsettled: number[] = [];
  /** How long a frame lasts: as measured, or else as ffmpeg says. */
  private frame: number | undefined;
  private statedFrame = 0;
  private resumed = 0;
  private rest = '';

  /** `resumptions` grows with the times at which the video goes on after a loss. The pause before each is a gap. */
  constructor(private readonly resumptions: readonly number[] = []) {}

  get seconds(): number {
    return this.latest + (this.frame ?? this.statedFrame);
  }

  get gapSeconds(): number {
    return this.longGapSeconds + this.shortGaps.seconds;
  }

  read(piece: Buffer): void {
    const lines = (this.rest + piece.toString('latin1')).split('\n');
    this.rest = lines.pop()?.slice(0, 1000) ?? '';
    for (const line of lines) {
      const [, numerator, denominator] = /^#tb 0: (\d+)\/(\d+)/.exec(line) ?? [];
      if (denominator) this.unit = Number(numerator) / Number(denominator);
      const [stream, , time = NaN, duration = 0, size] = line.split(',').map(Number);
      if (stream !== 0 || size === undefined) continue;
      this.bytes += size;
      this.statedFrame = Math.min(duration * this.unit, 1);
      // The first frame is at 0, and ffmpeg may have lost its time.
      if (Number.isSafeInteger(time)) this.add(time * this.unit);
    }
  }

  end(): void {
    for (const time of this.unsettled.splice(0)) this.settle(time);
    this.shortGaps.end();
  }

  private add(time: number): void {
    this.latest = Math.max(this.latest, time);
    this.unsettled.splice(this.unsettled.findLastIndex((each) => each <= time) + 1, 0, time);
    if (this.unsettled.length > MOST_REORDERED) this.settle(this.unsettled.shift() ?? time);
  }

  private settle(time: number): void {
    const pause = Math.round((time - this.settled) * 1e6) / 1e6;
    if (pause <= 0) return;
    this.settled = time;
    this.longestPause = Math.max(this.longestPause, pause);
    const { resumed } = this;
    while ((this.resumptions[this.resumed] ?? Infinity) <= time + ROUNDING_SECONDS) this.resumed++;
    if (pause > LONGEST_PAUSE_SECONDS || this.resumed > resumed)
      this.longGapSeconds += Math.max(0, pause - (this.frame ?? this.statedFrame));
    else {
      this.frame = Math.min(this.frame ?? Infinity, pause);
      this.shortGaps.add(pause);
    }
  }
}
