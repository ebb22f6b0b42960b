import { z } from 'zod';
import {
  AXES,
  AXIS_ACTIONS,
  DIRECTIONS,
  POSITION_ACTIONS,
  type AxisName,
  type Direction,
  type PositionCommand,
} from '../../actions/ptz-commands';
import { GeviError } from '../../common/errors';
import { describe } from '../../common/wording';
import type { Link, Receipt } from '../../links/link';
import type { Inventory } from '../../inventory/inventory';
import type { Cause, Traffic } from '../../site/traffic';
import { Axis } from './axis';

const TRAVEL_AXES = ['pan', 'tilt', 'zoom'] as const;
const CAMERAS_TRACKED = 10_000;

export type PtzRequest =
  | { command: Direction; speed: number; limitMs: number }
  | { command: 'move'; pan: number; tilt: number; zoom: number; limitMs: number }
  | { command: 'stop' }
  | { command: PositionCommand; preset?: number };

export const owedStopsSchema = z.array(z.tuple([z.int(), z.enum(AXES)]));
export type OwedStops = z.infer<typeof owedStopsSchema>;

/** Steers the cameras of one server. Its state is per camera, so it does not matter which node gave a command. */
export class Ptz {
  private readonly cameras = new Map<number, Map<AxisName, Axis>>();

  constructor(
    private readonly traffic: Traffic,
    private readonly link: Link,
    private readonly inventory: Inventory,
    /** The wire's value for a speed of 100. */
    private readonly fullSpeed: number,
  ) {
    link.on('state', (state) => {
      for (const { axis } of this.all()) {
        if (state === 'connected') axis.linkRestored();
        else if (state === 'disconnected') axis.linkLost();
      }
    });
  }

  async steer(camera: number, request: PtzRequest, owner: object, cause: Cause): Promise<Receipt> {
    const listed = this.inventory.device('camera', camera);
    if (listed?.ptz === false && this.link.capabilities.anyAction) {
      throw new GeviError(
        'FIXED_CAMERA',
        `Camera ${camera} ${describe(listed.name)} is listed as fixed. Choose another, or correct the inventory.`,
      );
    }
    const receipts = await Promise.all(this.commandsFor(camera, request, owner, cause));
    return { confirmed: receipts.every(({ confirmed }) => confirmed) };
  }

  /** Stops what `owner` moved last, or everything. */
  release(owner?: object): void {
    for (const { axis } of this.all()) if (!owner || axis.owner === owner) axis.stopUnasked();
  }

  /** Ends all timers, and returns the stops that could not be delivered. */
  dispose(): OwedStops {
    const all = this.all();
    for (const { axis } of all) axis.dispose();
    return all.flatMap(({ camera, name, axis }): OwedStops => (axis.mayBeMoving ? [[camera, name]] : []));
  }

  takeOver(owed: OwedStops): void {
    for (const [camera, name] of owed) {
      const axis = this.axis(camera, name);
      axis.mayBeMoving = true;
      if (this.link.state === 'connected') axis.linkRestored();
    }
  }

  private commandsFor(camera: number, request: PtzRequest, owner: object, cause: Cause): Promise<Receipt>[] {
    const drive = (name: AxisName, speed: number, limitMs: number): Promise<Receipt> =>
      speed === 0
        ? this.axis(camera, name).stop(cause)
        : this.axis(camera, name).drive({ speed, limitMs, owner, cause });
    if (request.command === 'move') return TRAVEL_AXES.map((name) => drive(name, request[name], request.limitMs));
    // Someone else may have moved the camera, so a stop covers the axes that travel in any case.
    if (request.command === 'stop')
      return AXES.map((name) =>
        this.axis(camera, name).stop(
          cause,
          TRAVEL_AXES.some((travel) => travel === name),
        ),
      );
    if ('speed' in request) {
      const [name, sign] = DIRECTIONS[request.command];
      return [drive(name, sign * request.speed, request.limitMs)];
    }
    const command = this.traffic.prepare({
      name: POSITION_ACTIONS[request.command],
      params: { Camera: camera, Position: request.preset },
    });
    // A timer of an earlier move would stop the camera on its way to the position.
    const stops =
      request.command === 'clear_preset' ? [] : TRAVEL_AXES.map((name) => this.axis(camera, name).stop(cause));
    return [...stops, this.traffic.send(command, cause)];
  }

  private axis(camera: number, name: AxisName): Axis {
    const axes = this.cameras.get(camera) ?? this.addCamera(camera);
    const axis =
      axes.get(name) ??
      new Axis({
        send: (speed, cause) => this.send(camera, name, speed, cause),
        isConnected: () => this.link.state === 'connected',
        failed: (error) => {
          if (this.link.state !== 'closed') this.traffic.emit('fault', error);
        },
      });
    axes.set(name, axis);
    return axis;
  }

  private addCamera(camera: number): Map<AxisName, Axis> {
    if (this.cameras.size >= CAMERAS_TRACKED) {
      for (const [number, axes] of this.cameras)
        if ([...axes.values()].every(({ isIdle }) => isIdle)) this.cameras.delete(number);
    }
    if (this.cameras.size >= CAMERAS_TRACKED)
      throw new GeviError('LIMIT_EXCEEDED', 'More cameras are moving than the limit of 10,000.');
    const axes = new Map<AxisName, Axis>();
    this.cameras.set(camera, axes);
    return axes;
  }

  private async send(camera: number, axis: AxisName, speed: number, cause: Cause): Promise<Receipt> {
    const [backward, forward, stop] = AXIS_ACTIONS[axis];
    const name = speed === 0 ? stop : speed < 0 ? backward : forward;
    const Speed =
      speed === 0 || axis === 'iris' ? undefined : Math.max(1, Math.round((Math.abs(speed) * this.fullSpeed) / 100));
    return this.traffic.send(this.traffic.prepare({ name, params: { Camera: camera, Speed } }), cause);
  }

  private all(): { camera: number; name: AxisName; axis: Axis }[] {
    return [...this.cameras].flatMap(([camera, axes]) => [...axes].map(([name, axis]) => ({ camera, name, axis })));
  }
}
