import type { RouteChange } from '../actions/routing';
import { BoundedMap } from '../common/collections';
import { Ring } from '../common/ring';

const MONITORS_TRACKED = 10_000;
const CHANGES_KEPT = 1000;

export interface Route {
  monitor: number;
  /** `null` on a cleared monitor. */
  camera: number | null;
  time: number;
  /** The link has been down since, so the monitor may show something else. */
  stale: boolean;
}

/** Which camera is on which monitor, as far as this link has sent and heard. */
export class Routes {
  private readonly current = new BoundedMap<number, Route>(MONITORS_TRACKED);

  private readonly changes = new Ring<Omit<Route, 'stale'>>(CHANGES_KEPT);

  /** Oldest first. */
  history(): Omit<Route, 'stale'>[] {
    return this.changes.list().map((change) => ({ ...change }));
  }

  get(monitor: number): Readonly<Route> | undefined {
    return this.current.get(monitor);
  }

  list(): Route[] {
    return [...this.current.values()].map((route) => ({ ...route })).sort((a, b) => a.monitor - b.monitor);
  }

  /** A change that was made at `sentAt`, and is only told now, gives way to a later one. */
  apply(change: RouteChange, sentAt?: number): void {
    const { monitor } = change;
    if (sentAt !== undefined && (this.current.get(monitor)?.time ?? 0) > sentAt) return;
    const time = sentAt ?? Date.now();
    if (change.command !== 'copy') {
      const camera = change.command === 'switch' ? change.camera : null;
      this.put({ monitor, camera, time, stale: false });
      return;
    }
    const source = this.current.get(change.from);
    if (source) this.put({ ...source, monitor, time });
    else this.current.delete(monitor);
  }

  /** What was there before a deploy, unless something newer is known. */
  assume(monitor: number, camera: number | null): void {
    if (!this.current.has(monitor)) this.current.set(monitor, { monitor, camera, time: 0, stale: true });
  }

  markStale(): void {
    for (const route of this.current.values()) route.stale = true;
  }

  private put(route: Route): void {
    const { monitor, camera, time } = route;
    const known = this.current.get(monitor);
    if (known?.camera !== camera) this.changes.add({ monitor, camera, time });
    if (known) [known.camera, known.time, known.stale] = [camera, time, route.stale];
    else this.current.set(monitor, route);
  }
}
