import { EventEmitter } from 'node:events';
import type { RouteChange } from '../actions/routing';
import { BoundedMap, Ring } from '../common/collections';
import type { EffectSource } from './traffic';

const MONITORS_TRACKED = 10_000;
const CHANGES_KEPT = 1000;

export interface Route {
  monitor: number;
  /** `null` on a cleared monitor. */
  camera: number | null;
  /** By the wall clock, for display. */
  time: number;
  /** The link has been down since, or another server is in charge, so the monitor may show something else. */
  stale: boolean;
}

type PastRoute = Omit<Route, 'stale'>;

interface RouteEvents {
  /** `camera` is `undefined` after a copy from a monitor whose picture is unknown. */
  switched: [monitor: number, camera: number | null | undefined, source: EffectSource];
  restored: [routes: readonly PastRoute[]];
}

/** Which camera is on which monitor, as far as this link has sent and heard. */
export class Routes extends EventEmitter<RouteEvents> {
  private readonly current = new BoundedMap<number, Route & { tick: number }>(MONITORS_TRACKED);
  private readonly changes = new Ring<PastRoute>(CHANGES_KEPT);

  constructor() {
    super();
    this.setMaxListeners(0);
  }

  /** Oldest first. */
  history(): PastRoute[] {
    return this.changes.list().map((change) => ({ ...change }));
  }

  get(monitor: number): Readonly<Route> | undefined {
    return this.current.get(monitor);
  }

  list(): Route[] {
    return [...this.current.values()]
      .map(({ monitor, camera, time, stale }) => ({ monitor, camera, time, stale }))
      .sort((a, b) => a.monitor - b.monitor);
  }

  /** A change that was made at `sentAt`, and is only told now, gives way to a later one. */
  apply(change: RouteChange, source: EffectSource, isStale = false): void {
    const { sentAt } = source;
    const { monitor } = change;
    if (sentAt !== undefined && (this.current.get(monitor)?.tick ?? -Infinity) > sentAt) return;
    const now = performance.now();
    const tick = sentAt ?? now;
    const picture =
      change.command === 'copy'
        ? this.current.get(change.from)
        : { camera: change.command === 'switch' ? change.camera : null, stale: false };
    if (picture)
      this.put({
        monitor,
        camera: picture.camera,
        time: Math.round(Date.now() - (now - tick)),
        stale: isStale || picture.stale,
        tick,
      });
    else this.current.delete(monitor);
    this.emit('switched', monitor, picture?.camera, source);
  }

  /** What was known before a deploy or restart. */
  restore(routes: readonly PastRoute[]): void {
    for (const route of routes)
      if (!this.current.has(route.monitor)) this.current.set(route.monitor, { ...route, stale: true, tick: -Infinity });
    this.emit('restored', routes);
  }

  markStale(): void {
    for (const route of this.current.values()) route.stale = true;
  }

  private put(route: Route & { tick: number }): void {
    const { monitor, camera, time } = route;
    const known = this.current.get(monitor);
    if (known?.camera !== camera) this.changes.add({ monitor, camera, time });
    if (!known) return void this.current.set(monitor, route);
    // Field by field, since each switch comes through here.
    known.camera = camera;
    known.time = time;
    known.stale = route.stale;
    known.tick = route.tick;
  }
}
