import { randomUUID } from 'node:crypto';
import { routeChangeOf } from '../actions/routing';
import { BoundedMap, Ring } from '../common/collections';
import { LIMITS } from '../common/limits';
import type { Site } from '../site/site';

/** A camera's time on a monitor. */
export interface Showing {
  id: string;
  camera: number;
  monitor: number;
  mode: number;
  /** ISO 8601. */
  start: string;
  end: string | null;
  /** `null` where it was not switched through this gateway. */
  by: string | null;
}

/** Who put which camera on which monitor, and for how long. */
export class RouteHistory {
  readonly past = new Ring<Showing>(LIMITS.history);
  readonly current = new BoundedMap<number, Showing>(LIMITS.history);

  constructor({ traffic, routes }: Pick<Site, 'traffic' | 'routes'>) {
    traffic.on('effect', (action, { sender }) => {
      const change = routeChangeOf(action, traffic.dialect);
      if (!change) return;
      const { monitor } = change;
      const [camera = null, before] = [routes.get(monitor)?.camera, this.current.get(monitor)];
      // A viewer reports the switch that it was just told to make.
      if (before?.camera === camera) return;
      const now = new Date().toISOString();
      if (before) before.end = now;
      this.current.delete(monitor);
      if (camera === null) return;
      const mode = (change.command === 'switch' ? change.mode : undefined) ?? 0;
      const showing = {
        id: randomUUID(),
        camera,
        monitor,
        mode,
        start: now,
        end: null,
        by: typeof sender === 'string' ? sender : null,
      };
      this.current.set(monitor, showing);
      this.past.add(showing);
    });
  }
}
