import { getOrCreate } from '../../common/collections';
import { addClaim, compareClaims, compareNeeds, isHolding, removeClaim, type Claim } from './claims';

export interface MonitorRequest extends Omit<Claim, 'alarm' | 'camera'> {
  cameraByMonitor: ReadonlyMap<number, number>;
  /** Each of the cameras wants any one of the monitors. */
  pool?: { monitors: readonly number[]; cameras: readonly number[] };
  /** Where one of its cameras is to look. */
  aim?: { camera: number; preset: number };
  /** Some names could not be resolved just now, so what the alarm has already stays. */
  isIncomplete: boolean;
}

export function claimOf(alarm: string, request: MonitorRequest, camera: number): Claim {
  const { name, rank, order, keepManual, hold, isAcknowledged } = request;
  return {
    alarm,
    name,
    camera,
    rank,
    order,
    keepManual,
    ...(hold && { hold }),
    ...(isAcknowledged && { isAcknowledged }),
  };
}

interface Pool {
  monitors: readonly number[];
  waiting: Claim[];
}

/** A claim in a pool has a monitor only while it wins there. Otherwise it waits. */
interface Place {
  monitor?: number;
  pool?: Pool;
}

/** Which alarm's claim stands on which monitor. It sends nothing. */
export class Seating {
  private readonly byMonitor = new Map<number, Claim[]>();
  private readonly byAlarm = new Map<string, Map<Claim, Place>>();
  private readonly pools = new Map<string, Pool>();
  private readonly holders = new Map<number, Set<Claim>>();
  private touched = new Set<number>();

  /** The winner is last. */
  claimsOn(monitor: number): readonly Claim[] {
    return this.byMonitor.get(monitor) ?? [];
  }

  /** A claim that holds the monitor, also beneath a more urgent one. */
  holderOf(monitor: number): Claim | undefined {
    const winner = this.claimsOn(monitor).at(-1);
    return winner && isHolding(winner) ? winner : this.holders.get(monitor)?.values().next().value;
  }

  get alarms(): string[] {
    return [...this.byAlarm.keys()];
  }

  monitorsWonBy(alarm: string): number[] {
    const places = [...(this.byAlarm.get(alarm) ?? [])];
    return places.flatMap(([claim, { monitor }]) =>
      monitor !== undefined && this.claimsOn(monitor).at(-1) === claim ? monitor : [],
    );
  }

  /** Saved claims stand where they stood, until their alarm claims again. */
  restore(monitor: number, claims: readonly Claim[]): void {
    for (const claim of claims) this.place(claim, { monitor });
    this.touched.clear();
  }

  /** Replaces what the alarm wanted before. Returns the monitors whose claims have changed. */
  claim(alarm: string, request: MonitorRequest | undefined): Set<number> {
    const former = [...(this.byAlarm.get(alarm) ?? [])];
    for (const [claim, place] of former) this.unplace(claim, place);
    this.byAlarm.delete(alarm);
    if (request) this.placeAll(alarm, request, former);
    this.settle();
    const { touched } = this;
    this.touched = new Set();
    return touched;
  }

  private placeAll(alarm: string, request: MonitorRequest, former: [Claim, Place][]): void {
    const { cameraByMonitor, isIncomplete } = request;
    const claimFor = (camera: number): Claim => claimOf(alarm, request, camera);
    const seats = new Map(
      former.flatMap(([{ camera }, { monitor }]) => (monitor === undefined ? [] : [[monitor, camera] as const])),
    );
    const { monitors = [], cameras = [] } = request.pool ?? {};
    if (monitors.length > 0 && cameras.length > 0) {
      const pool = getOrCreate(this.pools, monitors.join(), () => ({ monitors, waiting: [] }));
      // Of equal claims the last is seated first.
      for (const camera of cameras.toReversed()) {
        const [monitor] = [...seats].find(([seat, shown]) => shown === camera && monitors.includes(seat)) ?? [];
        seats.delete(monitor ?? -1);
        this.place(claimFor(camera), { monitor, pool });
      }
    } else
      for (const [monitor, camera] of new Map([...(isIncomplete ? seats : []), ...cameraByMonitor]))
        this.place(claimFor(camera), { monitor });
  }

  private place(claim: Claim, place: Place): void {
    getOrCreate(this.byAlarm, claim.alarm, () => new Map()).set(claim, place);
    const { monitor, pool } = place;
    if (monitor === undefined) {
      if (pool) addClaim(pool.waiting, claim, compareNeeds);
      return;
    }
    const claims = getOrCreate(this.byMonitor, monitor, () => []);
    const winner = claims.at(-1);
    addClaim(claims, claim);
    if (isHolding(claim)) getOrCreate(this.holders, monitor, () => new Set()).add(claim);
    this.touched.add(monitor);
    const loser = claims.at(-1) === claim ? winner : claim;
    const losersPlace = loser && this.byAlarm.get(loser.alarm)?.get(loser);
    if (!loser || !losersPlace?.pool) return;
    this.unplace(loser, losersPlace);
    this.place(loser, { pool: losersPlace.pool });
  }

  private unplace(claim: Claim, { monitor, pool }: Place): void {
    const claims = (monitor === undefined ? pool?.waiting : this.byMonitor.get(monitor)) ?? [];
    removeClaim(claims, claim, monitor === undefined ? compareNeeds : compareClaims);
    if (monitor === undefined) return;
    const holders = this.holders.get(monitor);
    if (holders?.delete(claim) && holders.size === 0) this.holders.delete(monitor);
    this.touched.add(monitor);
    if (claims.length === 0) this.byMonitor.delete(monitor);
  }

  /** Each seat that is taken goes to a stronger claim, so this ends. */
  private settle(): void {
    while ([...this.pools.values()].some((pool) => this.seatNext(pool)));
  }

  /**
   * The claim that needs it most takes the first free monitor. Or else it displaces, of those that it beats, the one that
   * needs it least. So an acknowledgement alone takes no picture from the guard.
   */
  private seatNext(pool: Pool): boolean {
    const next = pool.waiting.at(-1);
    if (!next) return false;
    let weakest: { monitor?: number; winner?: Claim } = { winner: next };
    for (const monitor of pool.monitors) {
      const winner = this.claimsOn(monitor).at(-1);
      if (winner && compareClaims(winner, next) >= 0) continue;
      if (weakest.winner && (!winner || compareNeeds(winner, weakest.winner) < 0)) weakest = { monitor, winner };
    }
    if (weakest.monitor === undefined) return false;
    pool.waiting.pop();
    this.place(next, { monitor: weakest.monitor, pool });
    return true;
  }
}
