import { actionForRoute, canCopyMonitors, type RouteChange } from '../actions/routing';
import { PRODUCT_NAMES, type ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import type { Inventory } from '../inventory/inventory';
import type { Routes } from './routes';
import { sendAll } from './send-all';
import type { Sending } from './sending';
import { TEXTS } from './texts';
import type { Cause, Traffic } from './traffic';

/** A monitor's picture: `null` is none, `undefined` is unknown. */
type Picture = number | null | undefined;

export interface SwitchResult {
  command: RouteChange['command'];
  monitor: number;
  /** `null` after a clear, and after a copy from a monitor whose picture is unknown. */
  camera: number | null;
  from?: number;
  previous: number | null;
  confirmed: boolean;
}

interface Step {
  change: RouteChange;
  line: ActionLine;
  picture: Picture;
  previous: Picture;
}

/** Puts cameras on monitors, the same way on every product. */
export class Switchboard {
  /** The newest unanswered switch per monitor, whoever sent it, so that a copy right behind it takes the new picture. */
  private readonly underWay = new Map<number, { picture: Picture; sending: Sending }>();

  constructor(
    private readonly traffic: Traffic,
    private readonly routes: Routes,
    private readonly inventory: Inventory,
  ) {
    traffic.on('queued', (sending) => this.onQueued(sending)).on('settled', (sending) => this.onSettled(sending));
  }

  /** Nothing is sent unless every change can be. */
  apply(changes: RouteChange[], cause?: Cause): Promise<SwitchResult[]> {
    const planned = new Map<number, Step>();
    const steps = changes.map((change) => {
      const refusal = this.traffic.refusalOf(change.monitor, cause ?? {});
      if (refusal) throw refusal;
      const step = this.plan(change, planned);
      planned.set(change.monitor, step);
      return step;
    });
    return sendAll(steps, (step) => this.send(step, cause));
  }

  /** The best guess, stale or not. */
  lastKnownOn(monitor: number): number | null {
    const step = this.underWay.get(monitor);
    return (step ? step.picture : this.routes.get(monitor)?.camera) ?? null;
  }

  /** After an alarm. The inventory's camera stands in unless a camera is known, or the monitor is surely cleared. */
  pictureToReturnTo(monitor: number): number | null {
    if (this.pictureOn(monitor) === null) return null;
    return this.lastKnownOn(monitor) ?? this.inventory.device('monitor', monitor)?.defaultCamera ?? null;
  }

  private pictureOn(monitor: number, planned?: Map<number, Step>): Picture {
    const step = planned?.get(monitor) ?? this.underWay.get(monitor);
    if (step) return step.picture;
    const route = this.routes.get(monitor);
    return route?.stale ? undefined : route?.camera;
  }

  private pictureAfter(change: RouteChange, planned?: Map<number, Step>): Picture {
    if (change.command === 'copy') return this.pictureOn(change.from, planned);
    return change.command === 'switch' ? change.camera : null;
  }

  private plan(change: RouteChange, planned: Map<number, Step>): Step {
    const picture = this.pictureAfter(change, planned);
    const { dialect, link } = this.traffic;
    const lacksCopy = change.command === 'copy' && !(canCopyMonitors(dialect) && link.capabilities.anyAction);
    const wanted = lacksCopy ? this.copyByHand(change, picture) : change;
    const line = this.traffic.prepare(actionForRoute(wanted, dialect));
    return { change, line, picture, previous: this.pictureOn(change.monitor, planned) };
  }

  private copyByHand({ from, monitor }: { from: number; monitor: number }, camera: Picture): RouteChange {
    if (camera === null) return { command: 'clear', monitor };
    if (camera !== undefined) return { command: 'switch', monitor, camera };
    const { link, dialect } = this.traffic;
    const product = link.capabilities.anyAction ? PRODUCT_NAMES[dialect.product] : TEXTS.theTransport();
    const text = this.routes.get(from) ? TEXTS.copyOfStaleMonitor : TEXTS.copyOfUnknownMonitor;
    throw new GeviError('UNKNOWN_ROUTE', text({ product, monitor: this.inventory.mentionOf('monitor', from) }));
  }

  private send({ change, line, picture, previous }: Step, cause: Cause | undefined): Promise<SwitchResult> {
    const { command, monitor } = change;
    const camera = picture ?? null;
    return this.traffic
      .send(line, cause)
      .then(({ confirmed }) =>
        command === 'copy'
          ? { command, monitor, camera, from: change.from, previous: previous ?? null, confirmed }
          : { command, monitor, camera, previous: previous ?? null, confirmed },
      );
  }

  private onQueued(sending: Sending): void {
    const { change } = sending.footprint;
    // What was owed comes late to the queue, and still goes out before a newer switch.
    if (change && sending.terms.serial > (this.underWay.get(change.monitor)?.sending.terms.serial ?? 0))
      this.underWay.set(change.monitor, { picture: this.pictureAfter(change), sending });
  }

  private onSettled(sending: Sending): void {
    const { change } = sending.footprint;
    if (change && this.underWay.get(change.monitor)?.sending === sending) this.underWay.delete(change.monitor);
  }
}
