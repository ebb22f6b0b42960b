import { EventEmitter } from 'node:events';
import { paramReader } from '../actions/compare';
import { AXES, AXIS_ACTIONS, POSITION_ACTIONS, type AxisName } from '../actions/ptz-commands';
import type { ActionLine } from '../actions/types';
import { BoundedMap, getOrCreate } from '../common/collections';
import { LIMITS } from '../common/limits';
import type { Sending } from './sending';
import type { EffectSource, Traffic } from './traffic';

/** A stop can be missed, so a move is not believed to go on for longer than this after its last command. */
const LONGEST_MOVE_MS = 60_000;

/** What an action does to a camera. Without an axis, the camera travels to a stored position. */
export interface Steering {
  camera: number;
  axis?: AxisName;
  /** 0 is a stop. */
  direction: -1 | 0 | 1;
  preset?: number;
}

const STEERING = new Map<string, Omit<Steering, 'camera'>>([
  ...AXES.flatMap((axis) =>
    ([-1, 1, 0] as const).map((direction, at) => [AXIS_ACTIONS[axis][at] ?? '', { axis, direction }] as const),
  ),
  [POSITION_ACTIONS.home, { direction: 1 }],
  [POSITION_ACTIONS.goto_preset, { direction: 1 }],
]);

interface Move {
  camera: number;
  axis: AxisName;
  /** By `performance.now()`. */
  tick: number;
}

/** A camera was sent to a stored position. */
export interface Turn {
  /** By the wall clock, like the moments of pictures. */
  time: number;
  /** Left out for its home position. */
  preset?: number;
}

const TURNS_KEPT = 100;
const CAMERAS_TRACKED = 1000;

interface MoveEvents {
  /** A command has been given for this link, from any front. */
  queued: [steering: Steering, sending: Sending];
  /** It has taken effect, whoever did it. */
  steered: [steering: Steering, source: EffectSource];
}

/** Which cameras are moving, whoever has moved them: a PTZ command, a free action, or an operator at the server. */
export class CameraMoves extends EventEmitter<MoveEvents> {
  private readonly moves = new BoundedMap<string, Move>(LIMITS.waitingCommands);
  private readonly turns = new BoundedMap<number, Turn[]>(CAMERAS_TRACKED);

  constructor(private readonly traffic: Traffic) {
    super();
    this.setMaxListeners(0);
    traffic.on('queued', (sending) => {
      const steering = this.steeringIn(sending.command);
      if (!steering) return;
      this.noteTurn(steering);
      this.emit('queued', steering, sending);
    });
    traffic.on('effect', (action, source) => this.onEffect(action, source));
  }

  /** The cameras that have been moved and not stopped since. */
  get moving(): number[] {
    const since = performance.now() - LONGEST_MOVE_MS;
    return [...this.moves.values()].flatMap(({ camera, tick }) => (tick > since ? camera : []));
  }

  isMoving(camera: number, axis: AxisName): boolean {
    return this.moves.has(`${camera} ${axis}`);
  }

  /** The last up to that time, as far as it is remembered. */
  lastTurn(camera: number, until: number): Turn | undefined {
    return this.turns.get(camera)?.findLast(({ time }) => time <= until);
  }

  /** Ours count when they are given, and again when they are taken. */
  private noteTurn({ camera, axis, preset }: Steering): void {
    if (axis) return;
    const turns = getOrCreate(this.turns, camera, () => []);
    if (turns.push({ time: Date.now(), preset }) > TURNS_KEPT) turns.shift();
  }

  private steeringIn(action: ActionLine): Steering | undefined {
    const steering = STEERING.get(action.name);
    if (!steering) return undefined;
    const read = paramReader(action, this.traffic.dialect);
    const [camera, preset] = [read('Camera'), steering.axis ? undefined : read('Position')];
    return typeof camera === 'number'
      ? { camera, ...steering, ...(typeof preset === 'number' && { preset }) }
      : undefined;
  }

  private onEffect(action: ActionLine, source: EffectSource): void {
    const steering = this.steeringIn(action);
    if (!steering) return;
    const { camera, axis, direction } = steering;
    if (axis && direction !== 0) this.moves.set(`${camera} ${axis}`, { camera, axis, tick: performance.now() });
    else if (axis) this.moves.delete(`${camera} ${axis}`);
    this.noteTurn(steering);
    this.emit('steered', steering, source);
  }
}
