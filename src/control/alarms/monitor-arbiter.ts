import { z } from 'zod';
import { actionForRoute, type RouteChange } from '../../actions/routing';
import { getOrCreate } from '../../common/collections';
import type { Routes } from '../../site/routes';
import type { Switchboard } from '../../site/switchboard';
import type { Cause, Traffic } from '../../site/traffic';
import type { Reconciler } from '../state/reconciler';

/** Marks the arbiter's switches. Any other, also one by a flow, is an operator's. */
const SENDER = 'alarm monitors';

const claimSchema = z.object({
  alarm: z.string(),
  name: z.string(),
  camera: z.int(),
  rank: z.int(),
  /** Higher for an alarm that started later. */
  order: z.number(),
  keepManual: z.boolean(),
});
type Claim = z.infer<typeof claimSchema>;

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

export interface MonitorRequest extends Omit<Claim, 'alarm' | 'camera'> {
  cameraByMonitor: ReadonlyMap<number, number>;
  /** Some names could not be resolved just now, so what the alarm has already stays. */
  isIncomplete: boolean;
}

const subjectOf = (monitor: number): string => `monitor ${monitor}`;

function winnerOf(claims: readonly Claim[]): Claim | undefined {
  const beats = (a: Claim, b: Claim): boolean => (a.rank - b.rank || a.order - b.order) >= 0;
  return claims.reduce<Claim | undefined>((best, claim) => (!best || beats(claim, best) ? claim : best), undefined);
}

/** Changes when another alarm wins, or the winner is retriggered or gets another camera. */
export function winnerKey(claims: readonly Claim[]): string | null {
  const winner = winnerOf(claims);
  return winner ? `${winner.alarm} ${winner.order} ${winner.camera}` : null;
}

/** Decides which alarm's camera a monitor shows, and gives the monitor back after the last. */
export class MonitorArbiter {
  private readonly held = new Map<string, HeldMonitor>();
  private readonly heldByAlarm = new Map<string, Set<HeldMonitor>>();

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
    site.routes.on('switched', (monitor, camera, sender) => {
      if (sender !== SENDER && this.held.size > 0) this.onOperatorSwitch(monitor, camera);
    });
    reconciler.on('sending', ({ subject }) => {
      const held = this.held.get(subject);
      if (held) Object.assign(held, { mayShowAlarm: true, isInDoubt: false });
    });
  }

  /** The alarm that has the monitor. */
  alarmOn(monitor: number): string | undefined {
    return winnerOf(this.held.get(subjectOf(monitor))?.claims ?? [])?.alarm;
  }

  /** The alarms that want a monitor. */
  get alarms(): string[] {
    return [...this.heldByAlarm.keys()];
  }

  /** Replaces what the alarm wanted before; without a request it gives everything up. Returns the switches that follow. */
  claim(alarm: string, request: MonitorRequest | undefined, cause: Cause): Promise<unknown>[] {
    const wanted = [...(request?.cameraByMonitor.keys() ?? [])].map((monitor) => this.hold(monitor));
    const touched = new Set([...wanted, ...(this.heldByAlarm.get(alarm) ?? [])]);
    this.heldByAlarm.delete(alarm);
    for (const held of touched) {
      const old = held.claims.find((claim) => claim.alarm === alarm);
      held.claims = held.claims.filter((claim) => claim !== old);
      const camera = request?.cameraByMonitor.get(held.monitor) ?? (request?.isIncomplete ? old?.camera : undefined);
      if (!request || camera === undefined) continue;
      const { name, rank, order, keepManual } = request;
      held.claims.push({ alarm, name, camera, rank, order, keepManual });
      getOrCreate(this.heldByAlarm, alarm, () => new Set()).add(held);
    }
    if (touched.size > 0) this.changed();
    return [...touched].flatMap((held) => this.putRight(held, cause));
  }

  save(): HeldMonitor[] {
    for (const [subject, held] of this.held) if (this.isGivenBack(held)) this.held.delete(subject);
    return [...this.held.values()];
  }

  restore(monitors: readonly HeldMonitor[]): void {
    for (const held of monitors) {
      this.held.set(subjectOf(held.monitor), held);
      for (const { alarm } of held.claims) getOrCreate(this.heldByAlarm, alarm, () => new Set()).add(held);
      this.reconciler.unattended(this.putRight(held, {}));
    }
  }

  /** Whether an alarm wants the monitor that a subject of the reconciler names. */
  isWanted(subject: string): boolean {
    return (this.held.get(subject)?.claims.length ?? 0) > 0;
  }

  /** For monitors that other alarms have left. One that is wanted here returns to their earlier picture in the end. */
  absorb(monitors: readonly HeldMonitor[]): void {
    for (const left of monitors) {
      const subject = subjectOf(left.monitor);
      this.held.set(
        subject,
        Object.assign(this.isWanted(subject) ? (this.held.get(subject) ?? left) : left, { earlier: left.earlier }),
      );
    }
  }

  private hold(monitor: number): HeldMonitor {
    const known = this.held.get(subjectOf(monitor));
    if (known && !this.isGivenBack(known)) return known;
    const earlier = this.site.switchboard.lastKnownOn(monitor);
    const held = { monitor, earlier, claims: [], shownFor: null, mayShowAlarm: false, isInDoubt: false };
    this.held.set(subjectOf(monitor), held);
    return held;
  }

  private isGivenBack({ monitor, claims }: HeldMonitor): boolean {
    return claims.length === 0 && !this.reconciler.holds(subjectOf(monitor), 'until-delivered');
  }

  private putRight(held: HeldMonitor, cause: Cause): Promise<unknown>[] {
    const key = winnerKey(held.claims);
    if (key === held.shownFor) return [];
    held.shownFor = key;
    if (key !== null || held.mayShowAlarm) return [this.show(held, cause)];
    this.reconciler.withdraw(subjectOf(held.monitor), 'the alarm ended first');
    return [];
  }

  private async show({ monitor, claims, earlier }: HeldMonitor, cause: Cause): Promise<unknown> {
    const { traffic } = this.site;
    const camera = winnerOf(claims)?.camera ?? earlier;
    const change: RouteChange =
      camera === null ? { command: 'clear', monitor } : { command: 'switch', monitor, camera };
    return this.reconciler.replace({
      subject: subjectOf(monitor),
      command: traffic.prepare(actionForRoute(change, traffic.dialect)),
      guarantee: 'until-delivered',
      cause: { ...cause, sender: SENDER },
    });
  }

  private renew(): void {
    for (const [subject, held] of this.held) {
      const winner = winnerOf(held.claims);
      if (winner && held.isInDoubt && held.mayShowAlarm && !this.reconciler.isPending(subject))
        this.reconciler.unattended([this.show(held, { node: { id: winner.alarm, name: winner.name } })]);
    }
  }

  private onOperatorSwitch(monitor: number, camera: number | null | undefined): void {
    const subject = subjectOf(monitor);
    const held = this.held.get(subject);
    // A switch of ours that is still to come will cover this one.
    if (!held || this.reconciler.isPending(subject)) return;
    const winner = winnerOf(held.claims);
    if (winner && (!winner.keepManual || (held.mayShowAlarm && camera === winner.camera))) return;
    held.mayShowAlarm = false;
    if (camera !== undefined) held.earlier = camera;
    this.reconciler.withdraw(subject, 'an operator has switched the monitor');
    this.changed();
  }
}
