import { EventEmitter } from 'node:events';
import {
  AXES,
  AXIS_ACTIONS,
  DIRECTIONS,
  POSITION_ACTIONS,
  type AxisName,
  type Direction,
  type PositionCommand,
} from '../../actions/ptz-commands';
import type { ActionLine } from '../../actions/types';
import { GeviError } from '../../common/errors';
import { quoted } from '../../common/wording';
import type { Receipt } from '../../links/link';
import type { Inventory } from '../../inventory/inventory';
import type { CameraMoves, Steering } from '../../site/camera-moves';
import type { Cause, Traffic } from '../../site/traffic';
import type { Reconciler } from '../state/reconciler';
import { TEXTS } from '../texts';
import { Axis } from './axis';

const TRAVEL_AXES = ['pan', 'tilt', 'zoom'] as const;
const isTravelAxis = (name: AxisName): boolean => TRAVEL_AXES.some((each) => each === name);
const CAMERAS_TRACKED = 10_000;

export type PtzRequest =
  | { command: Direction; speed: number; limitMs: number }
  | { command: 'move'; pan: number; tilt: number; zoom: number; limitMs: number }
  | { command: 'stop' }
  | { command: 'release'; direction: Direction }
  | { command: PositionCommand; preset?: number };

export const axisSubject = (camera: number, axis: AxisName): string => `camera ${camera} ${axis}`;

export function refuseFixedCamera(camera: number, inventory: Inventory, { link }: Pick<Traffic, 'link'>): void {
  const listed = inventory.device('camera', camera);
  if (listed?.ptz === false && link.capabilities.anyAction)
    throw new GeviError('FIXED_CAMERA', TEXTS.fixedCamera({ camera, name: quoted(listed.name) }));
}

/**
 * Steers the cameras of one server. Its state is per camera, so it does not matter which front gave a command. It emits
 * `changed` when a move begins or ends.
 */
export class Ptz extends EventEmitter<{ changed: [] }> {
  private readonly cameras = new Map<number, Map<AxisName, Axis>>();
  private readonly ownCommands = new WeakSet<ActionLine>();
  private readonly traffic: Traffic;
  private readonly moves: CameraMoves;
  private readonly inventory: Inventory;

  constructor(
    site: { traffic: Traffic; moves: CameraMoves; inventory: Inventory },
    private readonly reconciler: Reconciler,
    /** The wire's value for a speed of 100. */
    public fullSpeed: number,
  ) {
    super();
    this.setMaxListeners(0);
    ({ traffic: this.traffic, moves: this.moves, inventory: this.inventory } = site);
    site.traffic.link.on('state', (state) => {
      // Nobody can renew a move now, so its stop is owed.
      if (state === 'disconnected') this.release();
    });
    site.moves.on('queued', (steering, sending) => {
      if (!this.ownCommands.has(sending.prepared)) this.overridden(steering, true);
      const { camera, axis, direction } = steering;
      if (axis && direction !== 0) this.cameras.get(camera)?.get(axis)?.noteMove(direction, sending);
    });
    site.moves.on('steered', (steering, { isOwn }) => isOwn === true || this.overridden(steering, false));
  }

  async steer(camera: number, request: PtzRequest, owner: object, cause: Cause): Promise<Receipt> {
    refuseFixedCamera(camera, this.inventory, this.traffic);
    const receipts = await Promise.all(this.commandsFor(camera, request, owner, cause));
    return { confirmed: receipts.every(({ confirmed }) => confirmed) };
  }

  /** The cameras that `owner` has moved, and whose stop is still to come. */
  movedBy(owner: object): number[] {
    return this.camerasWhere((axis) => axis.owner === owner);
  }

  /** Whether a camera is following a move of `owner`. */
  isLedBy(owner: object): boolean {
    return this.camerasWhere((axis) => axis.leader === owner).length > 0;
  }

  /** Whoever moves them. */
  get moving(): number[] {
    return [...this.camerasWhere((axis) => axis.owner !== undefined), ...this.moves.moving];
  }

  /** Stops what `owner` moved last, or every move that has a time limit. */
  release(owner?: object): void {
    for (const axis of this.all()) if (!owner || axis.owner === owner) axis.stopUnasked();
  }

  /** For a gateway that closes, since its clients could no longer stop what their free actions have moved. */
  stopFreeMoves(): Promise<Receipt>[] {
    return this.all().flatMap((axis) => (axis.hasFreeMove ? axis.stop({}) : []));
  }

  dispose(): void {
    for (const axis of this.all()) axis.dispose();
  }

  private commandsFor(camera: number, request: PtzRequest, owner: object, cause: Cause): Promise<Receipt>[] {
    const drive = (name: AxisName, speed: number, limitMs: number): Promise<Receipt> => {
      if (speed === 0) return this.axis(camera, name).stop(cause);
      // A site's catalog may make either one unwritable, and that must not show first in a timer.
      for (const each of [speed, 0]) this.commandFor(camera, name, each);
      return this.axis(camera, name).drive({ speed, limitMs, owner, cause });
    };
    if (request.command === 'move') return TRAVEL_AXES.map((name) => drive(name, request[name], request.limitMs));
    if (request.command === 'release') {
      const [name, sign] = DIRECTIONS[request.direction];
      return [this.axis(camera, name).release(sign, cause)];
    }
    // A move may have gone unheard, so a stop covers the axes that travel in any case.
    if (request.command === 'stop')
      return AXES.map((name) =>
        this.axis(camera, name).stop(cause, isTravelAxis(name) || this.moves.isMoving(camera, name)),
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
    return [...stops, this.reconciler.send({ subject: `camera ${camera}`, command, guarantee: 'now-or-never', cause })];
  }

  private camerasWhere(test: (axis: Axis) => boolean): number[] {
    return [...this.cameras].flatMap(([camera, axes]) => ([...axes.values()].some(test) ? camera : []));
  }

  /** A peer must not fill the table, so what is only heard is noted for known cameras alone. */
  private overridden({ camera, axis, direction }: Steering, isOwn: boolean): void {
    if (!this.cameras.has(camera) && !(isOwn && axis && this.makeRoom())) return;
    if (axis) this.axis(camera, axis).overridden(direction, isOwn);
    else for (const name of TRAVEL_AXES) this.axis(camera, name).overridden(0, isOwn);
  }

  private axis(camera: number, name: AxisName): Axis {
    const axes = this.cameras.get(camera) ?? this.addCamera(camera);
    const axis =
      axes.get(name) ??
      new Axis(this.reconciler, this.traffic, {
        subject: axisSubject(camera, name),
        commandFor: (speed) => this.commandFor(camera, name, speed),
        isHeardMoving: () => this.moves.isMoving(camera, name),
        changed: () => this.emit('changed'),
      });
    axes.set(name, axis);
    return axis;
  }

  private makeRoom(): boolean {
    if (this.cameras.size < CAMERAS_TRACKED) return true;
    for (const [number, axes] of this.cameras)
      if ([...axes.values()].every(({ isIdle }) => isIdle)) this.cameras.delete(number);
    return this.cameras.size < CAMERAS_TRACKED;
  }

  private addCamera(camera: number): Map<AxisName, Axis> {
    if (!this.makeRoom()) throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyMoves());
    const axes = new Map<AxisName, Axis>();
    this.cameras.set(camera, axes);
    return axes;
  }

  private commandFor(camera: number, axis: AxisName, speed: number): ActionLine {
    const [backward, forward, stop] = AXIS_ACTIONS[axis];
    const name = speed === 0 ? stop : speed < 0 ? backward : forward;
    const Speed =
      speed === 0 || axis === 'iris' ? undefined : Math.max(1, Math.round((Math.abs(speed) * this.fullSpeed) / 100));
    const command = this.traffic.prepare({ name, params: { Camera: camera, Speed } });
    this.ownCommands.add(command);
    return command;
  }

  private all(): Axis[] {
    return [...this.cameras.values()].flatMap((axes) => [...axes.values()]);
  }
}
