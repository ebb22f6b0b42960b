import { isStart, LONGEST_SILENCE_MS, type JournalLine, type Unreadable } from '../entries';
import { readForward, type MonthFile } from '../month-files';
import { Alarms } from './alarms';
import { Availability } from './availability';
import { Bypasses } from './bypasses';
import type { Period } from './period';

/** All that a report says, from one pass over the files. */
export class Figures {
  readonly alarms: Alarms;
  readonly bypasses: Bypasses;
  readonly availability: Availability;
  readonly unreadable: Record<Unreadable, number> = { damaged: 0, newer: 0 };
  /** The server's name in the period. */
  server = '';
  private time = -Infinity;
  private stateTime = -Infinity;
  private lastUnreadable: Unreadable | undefined;

  private constructor(readonly period: Period) {
    this.alarms = new Alarms(period);
    this.bypasses = new Bypasses(period);
    this.availability = new Availability(period);
  }

  static async of(files: readonly MonthFile[], period: Period): Promise<Figures> {
    const figures = new Figures(period);
    for (const file of files.filter(({ end }) => end > period.start)) {
      // A clock that was set back writes into the same file, so the period's own files are read to their end.
      const isAfter = file.start >= period.end;
      if (isAfter && figures.isComplete) break;
      for await (const lines of readForward(file)) {
        for (const line of lines) figures.take(line);
        if (isAfter && figures.isComplete) break;
      }
    }
    figures.countUnreadable();
    figures.bypasses.finish();
    figures.availability.finish();
    return figures;
  }

  /** An alarm of the last evening is acknowledged the next morning, so reading goes on until all have ended. */
  private get isComplete(): boolean {
    const isPast = this.time > Math.max(this.period.end, this.stateTime) + LONGEST_SILENCE_MS;
    return isPast && this.alarms.running.size === 0 && !this.bypasses.isOpen;
  }

  private take(line: JournalLine | Unreadable): void {
    if (typeof line === 'string') {
      this.countUnreadable();
      this.lastUnreadable = line;
      this.availability.takeDamage();
      return;
    }
    const time = Date.parse(line.time);
    if (isStart(line) && this.lastUnreadable === 'damaged') this.lastUnreadable = undefined;
    this.countUnreadable();
    this.time = time;
    const { isAfterBreak } = this.availability;
    this.availability.take(line, time);
    if (line.kind === 'alarm') this.alarms.take(line, time);
    else if (line.kind === 'fault') this.alarms.takeFault(line, time);
    else if (line.kind === 'bypass') this.bypasses.take(line, time);
    else if (line.kind === 'state') {
      if (time < this.period.end || this.server === '') this.server = line.server;
      this.stateTime = time;
      this.alarms.takeState(line);
      this.bypasses.takeState(line, time, isAfterBreak);
    }
  }

  private countUnreadable(): void {
    if (this.lastUnreadable) this.unreadable[this.lastUnreadable]++;
    this.lastUnreadable = undefined;
  }
}
