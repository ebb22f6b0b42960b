import type { Happening } from '../result';

const BEFORE_FAILURE = 200;
const AFTER_FAILURE = 50;

/** The latest happenings of a test. After its first failure, those that led to that stay. */
export class Timeline {
  private kept: Happening[] = [];
  private count = 0;
  private room = Infinity;

  add(happening: Happening): void {
    this.count++;
    if (this.kept.length >= this.room) return;
    if (this.kept.push(happening) >= 2 * BEFORE_FAILURE) this.kept = this.kept.slice(-BEFORE_FAILURE);
  }

  noteFailure(): void {
    if (this.room < Infinity) return;
    this.kept = this.kept.slice(-BEFORE_FAILURE);
    this.room = this.kept.length + AFTER_FAILURE;
  }

  result(): { timeline: Happening[]; omitted: number } {
    const timeline = this.room < Infinity ? this.kept : this.kept.slice(-BEFORE_FAILURE);
    return { timeline, omitted: this.count - timeline.length };
  }
}
