import { actionForRoute, canCopyMonitors, routeChangeOf, type RouteChange } from '../actions/routing';
import { PRODUCT_NAMES, type ActionLine } from '../actions/types';
import { GeviError } from '../common/errors';
import type { Receipt } from '../links/link';
import type { Routes } from './routes';
import { sendAll } from './send-all';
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
  /** The newest unanswered step per monitor, so that a copy right behind a switch takes the new picture. */
  private readonly underWay = new Map<number, Step>();

  constructor(
    private readonly traffic: Traffic,
    private readonly routes: Routes,
  ) {}

  /** Nothing is sent unless every change can be. */
  apply(changes: RouteChange[], cause?: Cause): Promise<SwitchResult[]> {
    const planned = new Map<number, Step>();
    const steps = changes.map((change) => {
      const step = this.plan(change, planned);
      planned.set(change.monitor, step);
      return step;
    });
    return sendAll(steps, (step) => this.send(step, cause));
  }

  /** Sends any command. If it is a switch, a copy right behind it takes the new picture. */
  async relay(line: ActionLine, cause: Cause): Promise<Receipt> {
    const change = routeChangeOf(line, this.traffic.dialect);
    if (!change || change.command === 'copy') return this.traffic.send(line, cause);
    const picture = change.command === 'switch' ? change.camera : null;
    const { confirmed } = await this.send({ change, line, picture, previous: undefined }, cause);
    return { confirmed };
  }

  /** The best guess, stale or not. */
  lastKnownOn(monitor: number): number | null {
    const step = this.underWay.get(monitor);
    return (step ? step.picture : this.routes.get(monitor)?.camera) ?? null;
  }

  private pictureOn(monitor: number, planned: Map<number, Step>): Picture {
    const step = planned.get(monitor) ?? this.underWay.get(monitor);
    if (step) return step.picture;
    const route = this.routes.get(monitor);
    return route?.stale ? undefined : route?.camera;
  }

  private plan(change: RouteChange, planned: Map<number, Step>): Step {
    let picture: Picture = change.command === 'switch' ? change.camera : null;
    let wanted = change;
    if (change.command === 'copy') {
      picture = this.pictureOn(change.from, planned);
      if (!canCopyMonitors(this.traffic.dialect) || !this.traffic.link.capabilities.anyAction)
        wanted = this.copyByHand(change, picture);
    }
    const line = this.traffic.prepare(actionForRoute(wanted, this.traffic.dialect));
    return { change, line, picture, previous: this.pictureOn(change.monitor, planned) };
  }

  private copyByHand({ from, monitor }: { from: number; monitor: number }, camera: Picture): RouteChange {
    if (camera === null) return { command: 'clear', monitor };
    if (camera !== undefined) return { command: 'switch', monitor, camera };
    const product = this.traffic.link.capabilities.anyAction
      ? PRODUCT_NAMES[this.traffic.dialect.product]
      : 'The transport';
    const cause = this.routes.get(from) ? 'may have changed while the link was down' : 'is not known yet';
    const problem = `${product} has no copy action, and what monitor ${from} shows ${cause}.`;
    throw new GeviError('UNKNOWN_ROUTE', `${problem} Switch a camera to it first.`);
  }

  private async send(step: Step, cause: Cause | undefined): Promise<SwitchResult> {
    const { change, picture, previous } = step;
    const { command, monitor } = change;
    this.underWay.set(monitor, step);
    try {
      const { confirmed } = await this.traffic.send(step.line, cause);
      const source = command === 'copy' ? { from: change.from } : {};
      return { command, monitor, camera: picture ?? null, ...source, previous: previous ?? null, confirmed };
    } finally {
      if (this.underWay.get(monitor) === step) this.underWay.delete(monitor);
    }
  }
}
