import { getOrCreate } from '../../../common/collections';
import { isStart, labelOf, LONGEST_SILENCE_MS, type JournalLine, type LineOf } from '../entries';
import type { Period } from './period';
import { Rows } from './rows';
import type { OUTAGE_TEXTS } from './texts';

/** Each start has a moment in which the link is not open yet. It counts, but gets no row. */
const SHORTEST_CLOSED_MS = 10_000;

export type Outage = keyof typeof OUTAGE_TEXTS;

const BREAKS: Partial<Record<LineOf<'system'>['change'], Outage>> = {
  started: 'stopped',
  crashed: 'crashed',
  resumed: 'noEntries',
  lost: 'lost',
};

/** `up` and `down` are ms of the period. The rest of it is unknown. */
interface Camera {
  number: number;
  name?: string;
  up: number;
  down: number;
  outages: number;
  online?: boolean;
  since: number;
}

/**
 * Who was up when. Time counts as observed only between two lines that follow each other closely in one run, so whatever is
 * missing from the files, for whichever reason, is unknown.
 */
export class Availability {
  readonly outages = new Rows(['end'], ['outage', 'name']);
  readonly cameras = new Map<number, Camera>();
  /** The ms in which the journal ran. */
  running = 0;
  /** By the index of the day: the ms in which the link was up too, so that alarms could be heard. */
  readonly connectedPerDay: number[];
  /** Those that were away at some time in the period. */
  readonly failedRecorders = new Set<string>();
  /** True from a break to the next state. */
  isAfterBreak = true;
  /** All up to here is counted. It never goes back, so that no time counts twice when the clock does. */
  private cursor = -Infinity;
  private link: { state?: LineOf<'state'>['link']; since: number } = { since: 0 };
  private flowsStoppedAt: number | undefined;
  /** `connectedPerDay` is counted up to here. */
  private countedUntil = -Infinity;
  private standbyLostAt: number | undefined;
  /** Since when, by name. */
  private readonly lostRecorders = new Map<string, number>();
  private isAfterDamage = false;

  constructor(private readonly period: Period) {
    this.connectedPerDay = period.days.map(() => 0);
  }

  get connected(): number {
    return this.connectedPerDay.reduce((sum, ms) => sum + ms, 0);
  }

  take(line: JournalLine, time: number): void {
    const cause = this.breakBefore(line, time);
    if (cause) this.breakUntil(time, cause);
    else this.runUntil(time);

    if (line.kind === 'camera') this.setCamera(line, line.change === 'unknown' ? undefined : line.change === 'online');
    else if (line.kind === 'link') this.takeLink(line);
    else if (line.kind === 'recorder') this.setRecorder(line.name, line.change === 'lost');
    else if (line.kind === 'fault' && line.change === 'dropped')
      this.addOutage('dropped', time, time, [labelOf(line), line.area].filter(Boolean).join(', '));
    else if (line.kind === 'system') this.setFlows(line.change === 'flows_stopped');
    else if (line.kind === 'state') this.takeState(line);
  }

  /** The line may have told of a failure, so nothing counts as up until it is said again. */
  takeDamage(): void {
    this.isAfterDamage = true;
  }

  finish(): void {
    this.breakUntil(this.period.end, 'noEntries');
  }

  private breakBefore(line: JournalLine, time: number): Outage | undefined {
    // The very first start follows no stop.
    if (isStart(line) && !('since' in line)) return 'noEntries';
    if (line.kind === 'system' && line.change in BREAKS) return BREAKS[line.change];
    if (this.isAfterDamage) return 'damaged';
    return time - this.cursor > LONGEST_SILENCE_MS ? 'noEntries' : undefined;
  }

  private takeLink({ change, cameras = [] }: LineOf<'link'>): void {
    for (const camera of cameras) this.setCamera({ camera }, undefined);
    if (change === 'standby_lost') this.standbyLostAt ??= this.cursor;
    else if (change === 'standby_back') this.endStandbyOutage();
    else if (change === 'gap') this.addOutage('gap', this.cursor, this.cursor);
    else if (change !== 'takeover') this.setLink(change);
  }

  private takeState({ link, cameras, lostRecorders = [] }: LineOf<'state'>): void {
    for (const name of lostRecorders) this.setRecorder(name, true);
    this.isAfterBreak = false;
    this.setLink(link);
    for (const camera of cameras) this.setCamera(camera, camera.online);
  }

  private runUntil(time: number): void {
    if (time <= this.cursor) return;
    this.running += this.period.clip(time) - this.period.clip(this.cursor);
    this.cursor = time;
  }

  private breakUntil(time: number, cause: Outage): void {
    for (const { number } of this.cameras.values()) this.setCamera({ camera: number }, undefined);
    this.setLink(undefined);
    this.setFlows(false);
    this.endStandbyOutage();
    for (const name of this.lostRecorders.keys()) this.setRecorder(name, false);
    const [from, to] = [this.period.clip(this.cursor), this.period.clip(time)];
    if (to > from) this.addOutage(cause, from, to);
    this.cursor = Math.max(this.cursor, time);
    this.isAfterBreak = true;
    this.isAfterDamage = false;
  }

  private setLink(state: Availability['link']['state']): void {
    const { link, cursor } = this;
    if (state === link.state) return;
    this.countConnected();
    this.link = { state, since: cursor };
    if (link.state === 'disconnected' || (link.state === 'closed' && cursor - link.since >= SHORTEST_CLOSED_MS))
      this.addOutage(link.state, link.since, cursor);
  }

  private setFlows(areStopped: boolean): void {
    this.countConnected();
    if (this.flowsStoppedAt !== undefined) this.addOutage('flowsStopped', this.flowsStoppedAt, this.cursor);
    this.flowsStoppedAt = areStopped ? this.cursor : undefined;
  }

  private countConnected(): void {
    const { period, cursor } = this;
    const [from, to] = [period.clip(this.countedUntil), period.clip(cursor)];
    this.countedUntil = cursor;
    if (this.link.state !== 'connected' || this.flowsStoppedAt !== undefined) return;
    for (let at = period.dayOf(from), day; (day = period.days[at]) && day.start < to; at++)
      this.connectedPerDay[at] = (this.connectedPerDay[at] ?? 0) + Math.min(to, day.end) - Math.max(from, day.start);
  }

  private setCamera({ camera: number, name }: { camera: number; name?: string }, online: boolean | undefined): void {
    const { period, cursor } = this;
    const isLater = cursor >= period.end;
    if (isLater && !this.cameras.has(number)) return;
    const camera = getOrCreate(this.cameras, number, (): Camera => ({ number, up: 0, down: 0, outages: 0, since: 0 }));
    if (name !== undefined && !isLater) camera.name = name;
    if (online === camera.online) return;
    const ms = period.clip(cursor) - period.clip(camera.since);
    if (camera.online === true) camera.up += ms;
    else if (camera.online === false) {
      camera.down += ms;
      const label = camera.name === undefined ? String(number) : `${camera.name} (${number})`;
      if (this.addOutage(online || isLater ? 'offline' : 'offlineUnseen', camera.since, cursor, label))
        camera.outages++;
    }
    [camera.online, camera.since] = [online, cursor];
  }

  private setRecorder(name: string, isLost: boolean): void {
    const since = this.lostRecorders.get(name);
    if (isLost) this.lostRecorders.set(name, since ?? this.cursor);
    else if (since !== undefined) {
      this.lostRecorders.delete(name);
      if (this.addOutage('recorder', since, this.cursor, name)) this.failedRecorders.add(name);
    }
  }

  private endStandbyOutage(): void {
    if (this.standbyLostAt !== undefined) this.addOutage('standby', this.standbyLostAt, this.cursor);
    this.standbyLostAt = undefined;
  }

  /** Lists the part that lies in the period. Returns whether there is one. */
  private addOutage(outage: Outage, start: number, end: number, name?: string): boolean {
    const { period } = this;
    const isWithin = period.has(start) || (start < period.start && end > period.start);
    if (isWithin) this.outages.add({ start: period.clip(start), end: period.clip(end), outage, name });
    return isWithin;
  }
}
