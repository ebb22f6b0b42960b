import { z } from 'zod';
import { actionForRoute, type RouteChange } from '../../actions/routing';
import type { Routes } from '../../site/routes';
import type { Switchboard } from '../../site/switchboard';
import type { Cause, Traffic } from '../../site/traffic';
import type { Reconciler } from '../state/reconciler';
import { REASONS } from '../state/texts';
import { claimSchema, winnerKey, type Claim } from './claims';
import { Seating, type MonitorRequest } from './seating';
import { nodeOf } from './state';

/** Marks the arbiter's switches. Any other, also one by a flow, is an operator's. */
export const ALARM_SWITCH = 'alarm monitors';

export const heldMonitorSchema = z.object({
  monitor: z.int(),
  /** The picture to return to; `null` for none or unknown. */
  earlier: z.number().nullable(),
  claims: z.array(claimSchema),
  /** The claim that was last switched for. */
  shownFor: z.string().nullable(),
  /** False until a switch has gone out, and again once an operator's choice is to stay. */
  mayShowAlarm: z.boolean(),
  /** The link has failed since, and the server may have restarted. */
  isInDoubt: z.boolean(),
});
export type HeldMonitor = z.infer<typeof heldMonitorSchema>;

const CLAIMS_SAVED = 50;

type Held = Omit<HeldMonitor, 'claims'>;

const subjectOf = (monitor: number): string => `monitor ${monitor}`;

/** Decides which alarm's camera a monitor shows, and gives the monitor back after the last. */
export class MonitorArbiter {
  private readonly held = new Map<string, Held>();
  private readonly seating = new Seating();

  constructor(
    private readonly site: { traffic: Traffic; switchboard: Switchboard; routes: Routes },
    private readonly reconciler: Reconciler,
    private readonly changed: () => void,
  ) {
    const { link } = site.traffic;
    link.on('ready', () => this.renew());
    link.on('state', (state) => {
      if (state !== 'disconnected' || this.held.size === 0) return;
      for (const held of this.held.values()) held.isInDoubt = true;
      changed();
    });
    site.routes.on('switched', (monitor, camera, { sender }) => {
      if (sender !== ALARM_SWITCH && this.held.size > 0) this.onOperatorSwitch(monitor, camera);
    });
    reconciler.on('sending', ({ subject }) => {
      const held = this.held.get(subject);
      if (held) Object.assign(held, { mayShowAlarm: true, isInDoubt: false });
    });
  }

  /** The alarm that has the monitor. */
  alarmOn(monitor: number): string | undefined {
    return this.winnerOn(monitor)?.alarm;
  }

  /** Whether an alarm has the monitor, or it has yet to be given back. */
  isBusy(monitor: number): boolean {
    return this.winnerOn(monitor) !== undefined || this.reconciler.isPending(subjectOf(monitor));
  }

  monitorsShowing(alarm: string): number[] {
    return this.seating.monitorsShowing(alarm);
  }

  /** The alarms that want a monitor. */
  get alarms(): string[] {
    return this.seating.alarms;
  }

  /** Replaces what the alarm wanted before; without a request it gives everything up. Returns the switches that follow. */
  claim(alarm: string, request: MonitorRequest | undefined, cause: Cause): Promise<unknown>[] {
    const touched = this.seating.claim(alarm, request);
    if (touched.size > 0) this.changed();
    return [...touched].flatMap((monitor) => this.putRight(this.hold(monitor), cause));
  }

  save(): HeldMonitor[] {
    for (const [subject, held] of this.held) if (this.isGivenBack(held)) this.held.delete(subject);
    return [...this.held.values()].map((held) => {
      // Those further down claim again when their nodes start.
      return { ...held, claims: this.seating.claimsOn(held.monitor).slice(-CLAIMS_SAVED) };
    });
  }

  restore(monitors: readonly HeldMonitor[]): void {
    for (const { claims, ...held } of monitors) {
      this.held.set(subjectOf(held.monitor), held);
      this.seating.restore(held.monitor, claims);
      this.reconciler.unattended(this.putRight(held, {}));
    }
  }

  /** Whether an alarm wants the monitor that a subject of the reconciler names. */
  isWanted(subject: string): boolean {
    return this.winnerOn(this.held.get(subject)?.monitor ?? -1) !== undefined;
  }

  /** For monitors that other alarms have left. One that is wanted here returns to their earlier picture in the end. */
  absorb(monitors: readonly Held[]): void {
    for (const left of monitors) {
      const subject = subjectOf(left.monitor);
      this.held.set(
        subject,
        Object.assign(this.isWanted(subject) ? (this.held.get(subject) ?? left) : left, { earlier: left.earlier }),
      );
    }
  }

  private winnerOn(monitor: number): Claim | undefined {
    return this.seating.claimsOn(monitor).at(-1);
  }

  private hold(monitor: number): Held {
    const known = this.held.get(subjectOf(monitor));
    if (known && !this.isGivenBack(known)) return known;
    const earlier = this.site.switchboard.lastKnownOn(monitor);
    const held = { monitor, earlier, shownFor: null, mayShowAlarm: false, isInDoubt: false };
    this.held.set(subjectOf(monitor), held);
    return held;
  }

  private isGivenBack({ monitor, shownFor }: Held): boolean {
    return shownFor === null && !this.reconciler.holds(subjectOf(monitor), 'until-delivered');
  }

  private putRight(held: Held, cause: Cause): Promise<unknown>[] {
    const key = winnerKey(this.seating.claimsOn(held.monitor));
    if (key === held.shownFor) return [];
    held.shownFor = key;
    if (key !== null || held.mayShowAlarm) return [this.show(held, cause)];
    this.reconciler.withdraw(subjectOf(held.monitor), REASONS.alarmEnded());
    return [];
  }

  private async show({ monitor, earlier }: Held, cause: Cause): Promise<unknown> {
    const { traffic } = this.site;
    const camera = this.winnerOn(monitor)?.camera ?? earlier;
    const change: RouteChange =
      camera === null ? { command: 'clear', monitor } : { command: 'switch', monitor, camera };
    return this.reconciler.replace({
      subject: subjectOf(monitor),
      command: traffic.prepare(actionForRoute(change, traffic.dialect)),
      guarantee: 'until-delivered',
      cause: { ...cause, sender: ALARM_SWITCH },
    });
  }

  private renew(): void {
    for (const [subject, held] of this.held) {
      const winner = this.winnerOn(held.monitor);
      if (winner && held.isInDoubt && held.mayShowAlarm && !this.reconciler.isPending(subject))
        this.reconciler.unattended([this.show(held, { node: { id: nodeOf(winner.alarm), name: winner.name } })]);
    }
  }

  private onOperatorSwitch(monitor: number, camera: number | null | undefined): void {
    const subject = subjectOf(monitor);
    const held = this.held.get(subject);
    // A switch of ours that is still to come will cover this one.
    if (!held || this.reconciler.isPending(subject)) return;
    const winner = this.winnerOn(held.monitor);
    if (winner && (!winner.keepManual || (held.mayShowAlarm && camera === winner.camera))) return;
    held.mayShowAlarm = false;
    if (camera !== undefined) held.earlier = camera;
    this.reconciler.withdraw(subject, REASONS.operatorSwitched());
    this.changed();
  }
}
