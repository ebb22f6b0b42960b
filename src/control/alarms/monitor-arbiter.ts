import { z } from 'zod';
import { actionForRoute, type RouteChange } from '../../actions/routing';
import type { Inventory } from '../../inventory/inventory';
import type { Role } from '../../links/link';
import type { Routes } from '../../site/routes';
import type { Switchboard } from '../../site/switchboard';
import type { Cause, Traffic } from '../../site/traffic';
import type { Reconciler } from '../state/reconciler';
import { REASONS } from '../state/texts';
import { causeOf, claimSchema, isStaleClaim, winnerKey, type Claim } from './claims';
import type { Domes } from './domes';
import { MonitorHolds } from './monitor-holds';
import { claimOf, Seating, type MonitorRequest } from './seating';

/** Marks the arbiter's switches. Any other, also one by a flow, is an operator's. */
export const ALARM_SWITCH = 'alarm monitors';

/** The servers of a pair. */
export const ROLES = ['primary', 'standby'] as const;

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
  /** The servers that may still show an alarm, since the other took over meanwhile. */
  leftOn: z.array(z.enum(ROLES)).optional(),
});
export type HeldMonitor = z.infer<typeof heldMonitorSchema>;

const CLAIMS_SAVED = 50;

type Held = Omit<HeldMonitor, 'claims'>;

export const monitorSubject = (monitor: number): string => `monitor ${monitor}`;

const changeTo = (monitor: number, camera: number | null): RouteChange =>
  camera === null ? { command: 'clear', monitor } : { command: 'switch', monitor, camera };

/** Decides which alarm's camera a monitor shows, and gives the monitor back after the last. */
export class MonitorArbiter {
  private readonly held = new Map<string, Held>();
  private readonly seating = new Seating();
  private readonly holds: MonitorHolds;

  constructor(
    private readonly site: { traffic: Traffic; switchboard: Switchboard; routes: Routes; inventory: Inventory },
    private readonly reconciler: Reconciler,
    private readonly domes: Domes,
    private readonly changed: () => void,
  ) {
    const { link } = site.traffic;
    this.holds = new MonitorHolds(site.traffic, site.inventory, this.seating, (monitor) => this.switchBack(monitor));
    site.traffic.refusalOf = (monitor, { sender }) =>
      sender === ALARM_SWITCH ? undefined : this.holds.refusalOf(monitor);
    link.on('ready', () => this.renew());
    link.on('state', (state) => {
      if (state !== 'disconnected' || this.held.size === 0) return;
      for (const held of this.held.values()) held.isInDoubt ||= !isStaleClaim(this.winnerOn(held.monitor));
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

  /** The alarm whose camera the monitor shows. */
  alarmOn(monitor: number): string | undefined {
    const winner = this.winnerOn(monitor);
    return winner?.camera === this.site.switchboard.lastKnownOn(monitor) ? winner.alarm : undefined;
  }

  /** Whether an alarm has the monitor, or it has yet to be given back. */
  isBusy(monitor: number): boolean {
    return this.winnerOn(monitor) !== undefined || this.reconciler.isPending(monitorSubject(monitor));
  }

  monitorsShowing(alarm: string): number[] {
    return this.seating.monitorsWonBy(alarm).filter((monitor) => this.alarmOn(monitor) === alarm);
  }

  /** The alarms that want a monitor or a preset. */
  get alarms(): string[] {
    return [...new Set([...this.seating.alarms, ...this.domes.alarms])];
  }

  /** Replaces what the alarm wanted before; without a request it gives everything up. Returns the commands that follow. */
  claim(alarm: string, request: MonitorRequest | undefined, cause: Cause): Promise<unknown>[] {
    const touched = this.seating.claim(alarm, request);
    if (touched.size > 0) this.changed();
    const switches = [...touched].flatMap((monitor) => this.putRight(this.take(monitor), cause));
    this.domes.aim(alarm, request?.aim && { ...claimOf(alarm, request, request.aim.camera), ...request.aim });
    for (const monitor of touched) this.domes.noteWinner(monitor, this.winnerOn(monitor));
    return [...switches, ...this.domes.follow(cause)];
  }

  save(): HeldMonitor[] {
    for (const [subject, held] of this.held) if (this.isDone(held)) this.held.delete(subject);
    return [...this.held.values()].map((held) => {
      // Those further down claim again when their nodes start.
      return { ...held, claims: this.seating.claimsOn(held.monitor).slice(-CLAIMS_SAVED) };
    });
  }

  restore(monitors: readonly HeldMonitor[]): void {
    for (const { claims, ...held } of monitors) {
      this.held.set(monitorSubject(held.monitor), held);
      this.seating.restore(held.monitor, claims);
      this.domes.noteWinner(held.monitor, this.winnerOn(held.monitor));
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
      const subject = monitorSubject(left.monitor);
      this.held.set(
        subject,
        Object.assign(this.isWanted(subject) ? (this.held.get(subject) ?? left) : left, { earlier: left.earlier }),
      );
    }
  }

  /** That server is no longer in charge, and keeps what it shows. */
  leaveOn(role: Role): void {
    for (const held of this.held.values())
      if (!this.isGivenBack(held)) held.leftOn = [...new Set([...(held.leftOn ?? []), role])];
  }

  /** That server is in charge now. It gets the alarms' cameras, and the pictures that have replaced them. */
  deliverTo(role: Role, sentSubjects: Pick<Set<string>, 'has'>): void {
    for (const [subject, held] of this.held) {
      const winner = this.winnerOn(held.monitor);
      // A stale alarm is not shown anew, but what that server was left with must go.
      const isStale = isStaleClaim(winner);
      if ((isStale || this.isGivenBack(held)) && !held.leftOn?.includes(role)) continue;
      held.leftOn = held.leftOn?.filter((each) => each !== role);
      if (sentSubjects.has(subject)) continue;
      const givesWay = winner && !isStale && !this.holds.has(held.monitor);
      const isOperators = givesWay && !held.mayShowAlarm && !this.reconciler.isPending(subject);
      const cause = winner ? causeOf(winner) : {};
      this.reconciler.unattended([
        isOperators
          ? this.site.switchboard.apply([changeTo(held.monitor, held.earlier)], cause)
          : this.show(held, cause, isStale ? undefined : winner),
      ]);
    }
  }

  private winnerOn(monitor: number): Claim | undefined {
    return this.seating.claimsOn(monitor).at(-1);
  }

  private take(monitor: number): Held {
    const known = this.held.get(monitorSubject(monitor));
    if (known && !this.isDone(known)) return known;
    const earlier = this.site.switchboard.pictureToReturnTo(monitor);
    const held = { monitor, earlier, shownFor: null, mayShowAlarm: false, isInDoubt: false };
    this.held.set(monitorSubject(monitor), held);
    return held;
  }

  private isGivenBack({ monitor, shownFor }: Held): boolean {
    return shownFor === null && !this.reconciler.holds(monitorSubject(monitor), 'until-delivered');
  }

  private isDone(held: Held): boolean {
    return this.isGivenBack(held) && !held.leftOn?.length;
  }

  private putRight(held: Held, cause: Cause): Promise<unknown>[] {
    const key = winnerKey(this.seating.claimsOn(held.monitor));
    if (key === held.shownFor)
      return this.isTakenFromHolder(held.monitor) ? [this.show(held, cause, this.winnerOn(held.monitor))] : [];
    held.shownFor = key;
    if (key !== null || held.mayShowAlarm) return [this.show(held, cause, this.winnerOn(held.monitor))];
    this.reconciler.withdraw(monitorSubject(held.monitor), REASONS.alarmEnded());
    return [];
  }

  private async show({ monitor, earlier }: Held, cause: Cause, winner: Claim | undefined): Promise<unknown> {
    const { traffic } = this.site;
    const change = changeTo(monitor, winner?.camera ?? earlier);
    // An alarm that moves up is as urgent as its own priority says, whichever alarm has made room.
    const rank = Math.max(cause.rank ?? 0, winner?.rank ?? 0);
    return this.reconciler.replace({
      subject: monitorSubject(monitor),
      command: traffic.prepare(actionForRoute(change, traffic.dialect)),
      guarantee: 'until-delivered',
      cause: { ...cause, rank, sender: ALARM_SWITCH },
    });
  }

  private renew(): void {
    for (const [subject, held] of this.held) {
      const winner = this.winnerOn(held.monitor);
      // Anyone may have switched a held monitor unheard, also while Node-RED was down.
      const isDue = (held.isInDoubt && held.mayShowAlarm) || this.holds.has(held.monitor);
      if (winner && isDue && !this.reconciler.isPending(subject))
        this.reconciler.unattended([this.show(held, causeOf(winner), winner)]);
    }
  }

  private isTakenFromHolder(monitor: number): boolean {
    const isPending = this.reconciler.isPending(monitorSubject(monitor));
    return this.holds.has(monitor) && !isPending && this.alarmOn(monitor) === undefined;
  }

  private switchBack(monitor: number): void {
    const [held, winner] = [this.held.get(monitorSubject(monitor)), this.winnerOn(monitor)];
    const isCovered = this.site.routes.get(monitor)?.camera === winner?.camera;
    if (held && winner && !isCovered) this.reconciler.unattended([this.show(held, causeOf(winner), winner)]);
  }

  private onOperatorSwitch(monitor: number, camera: number | null | undefined): void {
    const subject = monitorSubject(monitor);
    const held = this.held.get(subject);
    if (this.holds.has(monitor)) {
      // Also while ours is under way, since the server may have taken that first.
      if (camera !== this.winnerOn(monitor)?.camera) this.holds.takeBack(monitor);
      return;
    }
    // A switch of ours that is still to come will cover this one.
    if (!held || this.reconciler.isPending(subject)) return;
    const winner = this.winnerOn(held.monitor);
    const givesWay = winner?.keepManual === true || isStaleClaim(winner);
    if (winner && (!givesWay || (held.mayShowAlarm && camera === winner.camera))) return;
    held.mayShowAlarm = false;
    if (camera !== undefined) held.earlier = camera;
    this.reconciler.withdraw(subject, REASONS.operatorSwitched());
    this.changed();
  }
}
