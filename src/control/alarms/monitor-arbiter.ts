import { z } from 'zod';
import type { RouteChange } from '../../actions/routing';
import { asGeviError, type GeviError } from '../../common/errors';
import type { Link } from '../../links/link';
import type { Routes } from '../../site/routes';
import type { Switchboard } from '../../site/switchboard';
import type { Cause } from '../../site/traffic';

/** How long a claim outlives its node, which a deploy or restart replaces. */
const ORPHAN_MS = 10_000;

const FINAL_FAILURES = new Set(['REFUSED', 'FORBIDDEN', 'NOT_SUPPORTED']);

const claimSchema = z.object({ alarm: z.string(), camera: z.int(), rank: z.int(), since: z.number() });
type Claim = z.infer<typeof claimSchema>;

const heldSchema = z.object({
  monitor: z.int(),
  /** The picture from before the first alarm; `null` for none or unknown. */
  earlier: z.int().nullable(),
  /** What we last put there, or `unknown` after a failure or a drop. */
  shown: z.union([z.int(), z.null(), z.literal('unknown')]),
  claims: z.array(claimSchema),
});
type Held = z.infer<typeof heldSchema>;

/** What is kept in the context store. Later releases must go on reading it. */
export const heldMonitorsSchema = z.array(heldSchema);
export type HeldMonitors = z.infer<typeof heldMonitorsSchema>;

export interface MonitorRequest {
  rank: number;
  since: number;
  cameraByMonitor: ReadonlyMap<number, number>;
  /** Some names could not be resolved just now, so what the alarm has already stays. */
  isIncomplete: boolean;
}

/** Of equals, the one that came last. */
function winnerOf({ claims }: Held): Claim | undefined {
  return claims.toSorted((a, b) => a.rank - b.rank || a.since - b.since).at(-1);
}

/** Decides which alarm's camera a monitor shows, and gives the monitor back after the last. */
export class MonitorArbiter {
  /** Called with the state to keep whenever it changes. */
  onChange: (held: HeldMonitors) => void = () => undefined;
  private readonly held = new Map<number, Held>();
  private readonly underWay = new Map<number, { camera: number | null }>();
  private readonly orphans = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly switchboard: Switchboard,
    private readonly routes: Routes,
    link: Link,
    private readonly failed: (error: GeviError) => void,
  ) {
    link.on('state', (state) => {
      if (state === 'connected') this.reportFailures(this.putRight([...this.held.values()], {}));
      if (state !== 'disconnected') return;
      for (const held of this.held.values()) held.shown = 'unknown';
      this.changed();
    });
  }

  /** The alarm whose camera is on the monitor. */
  alarmOn(monitor: number): string | undefined {
    const held = this.held.get(monitor);
    return held && winnerOf(held)?.alarm;
  }

  /** Replaces what the alarm wanted before; without a request it gives everything up. Returns the switches that follow. */
  claim(alarm: string, request: MonitorRequest | undefined, cause: Cause): Promise<unknown>[] {
    clearTimeout(this.orphans.get(alarm));
    this.orphans.delete(alarm);
    for (const monitor of request?.cameraByMonitor.keys() ?? []) {
      if (!this.held.has(monitor))
        this.held.set(monitor, {
          monitor,
          earlier: this.switchboard.lastKnownOn(monitor),
          shown: 'unknown',
          claims: [],
        });
    }
    const touched = [...this.held.values()].filter(
      ({ monitor, claims }) =>
        request?.cameraByMonitor.has(monitor) === true || claims.some((claim) => claim.alarm === alarm),
    );
    for (const held of touched) {
      const place = held.claims.findIndex((claim) => claim.alarm === alarm);
      const old = place < 0 ? undefined : held.claims.splice(place, 1)[0];
      const camera = request?.cameraByMonitor.get(held.monitor) ?? (request?.isIncomplete ? old?.camera : undefined);
      if (!request || camera === undefined) continue;
      const isRenewed = old?.since !== request.since;
      held.claims.splice(isRenewed ? held.claims.length : place, 0, {
        alarm,
        camera,
        rank: request.rank,
        since: request.since,
      });
      // An operator may have taken the monitor since; an alarm that newly wins takes it back.
      if (isRenewed && winnerOf(held)?.alarm === alarm) held.shown = 'unknown';
    }
    return this.putRight(touched, cause);
  }

  /** The alarm's node is closing. Its monitors stay as they are for the node that replaces it. */
  orphan(alarm: string): void {
    clearTimeout(this.orphans.get(alarm));
    this.orphans.set(alarm, setTimeout(() => this.reportFailures(this.claim(alarm, undefined, {})), ORPHAN_MS).unref());
  }

  takeOver(saved: HeldMonitors): void {
    for (const held of saved.filter(({ monitor }) => !this.held.has(monitor))) {
      this.held.set(held.monitor, held);
      if (held.shown !== 'unknown') this.routes.assume(held.monitor, held.shown);
      for (const { alarm } of held.claims) this.orphan(alarm);
    }
  }

  dispose(): void {
    for (const timer of this.orphans.values()) clearTimeout(timer);
    this.orphans.clear();
  }

  private putRight(monitors: Held[], cause: Cause): Promise<unknown>[] {
    const switches = monitors.flatMap((held) => {
      const camera = winnerOf(held)?.camera ?? held.earlier;
      const underWay = this.underWay.get(held.monitor);
      if ((underWay ? underWay.camera : held.shown) !== camera) return this.show(held, camera, cause);
      if (!underWay && held.claims.length === 0) this.held.delete(held.monitor);
      return [];
    });
    this.changed();
    return switches;
  }

  private async show(held: Held, camera: number | null, cause: Cause): Promise<void> {
    const { monitor } = held;
    const change: RouteChange =
      camera === null ? { command: 'clear', monitor } : { command: 'switch', monitor, camera };
    const attempt = { camera };
    this.underWay.set(monitor, attempt);
    held.shown = 'unknown';
    const finish = (isOver: boolean): void => {
      if (this.underWay.get(monitor) !== attempt) return;
      this.underWay.delete(monitor);
      if (isOver) held.shown = camera;
      if (isOver && held.claims.length === 0) this.held.delete(monitor);
      this.changed();
    };
    try {
      await this.switchboard.apply([change], cause);
      finish(true);
    } catch (error) {
      // A refusal would only come again; anything else is put right on reconnect.
      finish(FINAL_FAILURES.has(asGeviError(error).code));
      throw error;
    }
  }

  private reportFailures(switches: Promise<unknown>[]): void {
    for (const outcome of switches) outcome.catch((error: unknown) => this.failed(asGeviError(error)));
  }

  private changed(): void {
    this.onChange(structuredClone([...this.held.values()]));
  }
}
