// A recorder may change its frame rate, so a short pause is a gap only if the frames on both sides come faster.

const NEIGHBOURS = 5;
const TIMES_USUAL = 1.75;
/** Less may be jitter in the frames' times. */
const SHORTEST_SECONDS = 0.15;
/** A copy may end before the B-frames that come between its last frames. */
const UNJUDGED_AT_END = 3;

const median = (pauses: number[]): number => pauses.toSorted((a, b) => a - b)[(pauses.length - 1) >> 1] ?? 0;

/** Adds up what is missing in pauses that are too short to be a gap by their length alone. */
export class ShortGaps {
  /** Final after `end`. */
  seconds = 0;
  private readonly before: number[] = [];
  private readonly waiting: number[] = [];

  add(pause: number): void {
    if (this.waiting.push(pause) > NEIGHBOURS) this.judgeNext();
  }

  end(): void {
    while (this.waiting.length > UNJUDGED_AT_END) this.judgeNext();
  }

  private judgeNext(): void {
    const pause = this.waiting.shift() ?? 0;
    const usual = Math.max(median(this.before), median(this.waiting));
    if (usual > 0 && pause >= usual * TIMES_USUAL && pause - usual >= SHORTEST_SECONDS) this.seconds += pause - usual;
    if (this.before.push(pause) > NEIGHBOURS) this.before.shift();
  }
}
