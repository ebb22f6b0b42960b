import { getOrCreate, removeFrom } from '../../common/collections';
import { levelOf, type Job } from './job';

/** A level that has waited this long gets a share of the turns, so that a flood above it cannot shut it out. */
const STARVED_MS = 500;
const SHARE = 4;
/** A level that has been idle is no flood, so its first commands share their turns with no lower level. */
const FRESH = { afterMs: 2000, turns: 8 };

interface Level {
  level: number;
  /** By `turn`. */
  jobs: Job[];
  /** The number of its last turn. */
  servedAt: number;
  /** By `performance.now()`: its last turn. */
  busyAt: number;
  freshTurns: number;
}

function insert(jobs: Job[], job: Job, key: 'serial' | 'turn'): void {
  const at = jobs.findLastIndex((other) => other.terms[key] <= job.terms[key]) + 1;
  if (at === jobs.length) jobs.push(job);
  else jobs.splice(at, 0, job);
}

/** The commands that have yet to go out, and which is next. */
export class WaitingJobs {
  /** With the lanes of each: its devices and its subject. */
  private readonly all = new Map<Job, readonly string[]>();
  /** The most urgent first. */
  private readonly levels: Level[] = [];
  /** By `serial`. */
  private readonly lanes = new Map<string, Job[]>();
  private turns = 0;

  get size(): number {
    return this.all.size;
  }

  list(): Job[] {
    return [...this.all.keys()];
  }

  /** How many are at least that urgent. */
  countFrom(level: number): number {
    return this.levels.reduce((sum, each) => (each.level >= level ? sum + each.jobs.length : sum), 0);
  }

  add(job: Job): void {
    const { devices } = job.footprint;
    const { subject } = job.terms;
    const lanes = subject === undefined || devices.includes(subject) ? devices : [...devices, subject];
    this.all.set(job, lanes);
    const level = this.levelFor(job);
    if (level.jobs.length === 0 && job.terms.since - level.busyAt > FRESH.afterMs) level.freshTurns = FRESH.turns;
    insert(level.jobs, job, 'turn');
    for (const lane of lanes)
      insert(
        getOrCreate(this.lanes, lane, () => []),
        job,
        'serial',
      );
  }

  /** Whether it was there. */
  remove(job: Job): boolean {
    const lanes = this.all.get(job);
    if (!lanes) return false;
    this.all.delete(job);
    removeFrom(this.levelFor(job).jobs, job);
    for (const lane of lanes) {
      const jobs = this.lanes.get(lane) ?? [];
      removeFrom(jobs, job);
      if (jobs.length === 0) this.lanes.delete(lane);
    }
    return true;
  }

  /** The one whose turn it is. `firstBefore` says what must go out ahead of it. */
  next(now: number): Job | undefined {
    let chosen = this.levels.find(({ jobs }) => jobs.length > 0);
    if (!chosen) return undefined;
    if (++this.turns % SHARE === 0)
      for (const each of this.levels) {
        if (each.servedAt < chosen.servedAt && now - (each.jobs[0]?.terms.since ?? now) > STARVED_MS) chosen = each;
        if (each.freshTurns > 0 && each.jobs.length > 0) break;
      }
    chosen.servedAt = this.turns;
    chosen.busyAt = now;
    chosen.freshTurns--;
    return chosen.jobs[0];
  }

  /** Of the jobs that it must not overtake, one that can go now. Without any, the job itself. */
  firstBefore(job: Job): Job {
    for (let first = job; ;) {
      const current = first;
      for (const lane of this.all.get(current) ?? []) {
        const head = this.lanes.get(lane)?.[0];
        if (head && head.terms.serial < first.terms.serial) first = head;
      }
      if (first === current) return first;
    }
  }

  /** Whether a job of another subject, given after `serial`, waits for the device. */
  hasNewer(device: string, serial: number, subject: string): boolean {
    return this.lanes.get(device)?.some(({ terms }) => terms.serial > serial && terms.subject !== subject) ?? false;
  }

  /** How many wait for the device that it sets. */
  countBeside(job: Job): number {
    return this.laneOf(job).length;
  }

  /** Whether a newer one sets the same, and nothing between them needs this one, as a copy of its monitor would. */
  isSuperseded(job: Job): boolean {
    const { target } = job.footprint;
    if (target === undefined) return false;
    const lane = this.laneOf(job);
    for (let at = lane.indexOf(job) + 1; at < lane.length; at++) {
      const other = lane[at]?.footprint;
      if (other?.target === target) return true;
      const isOtherAxis = other?.kind === 'move' || other?.kind === 'stop';
      if (!isOtherAxis) return false;
    }
    return false;
  }

  private laneOf({ footprint }: Job): readonly Job[] {
    return this.lanes.get(footprint.devices[0] ?? '') ?? [];
  }

  private levelFor(job: Job): Level {
    const level = levelOf(job);
    let found = this.levels.find((each) => each.level === level);
    if (!found) {
      this.levels.push((found = { level, jobs: [], servedAt: 0, busyAt: -Infinity, freshTurns: 0 }));
      this.levels.sort((a, b) => b.level - a.level);
    }
    return found;
  }
}
