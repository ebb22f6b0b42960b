import { valueKey } from '../actions/compare';
import type { ParamReader } from '../actions/types';
import { AXES, AXIS_ACTIONS, type AxisName } from '../actions/ptz-commands';
import { getOrCreate } from '../common/collections';

export type Pose = Record<AxisName, number>;

const FULL_SPEED = 255;
const MOST_PRESETS = 256;
/** Each axis runs from -100 to 100, and crosses that in 10 s at full speed. */
const UNITS_PER_MS = 0.02;

const zero = (): Pose => ({ pan: 0, tilt: 0, zoom: 0, focus: 0, iris: 0 });

class PtzCamera {
  readonly speeds = zero();
  readonly presets = new Map<string, Pose>();
  private settled = zero();
  private since = performance.now();

  get pose(): Pose {
    const elapsed = performance.now() - this.since;
    const at = (axis: AxisName): number =>
      Math.max(-100, Math.min(100, this.settled[axis] + (this.speeds[axis] / FULL_SPEED) * UNITS_PER_MS * elapsed));
    return Object.fromEntries(AXES.map((axis) => [axis, at(axis)])) as Pose;
  }

  setSpeed(axis: AxisName, speed: number): void {
    this.jumpTo(this.pose);
    this.speeds[axis] = speed;
  }

  jumpTo(pose: Pose): void {
    this.settled = pose;
    this.since = performance.now();
  }
}

/** Where the simulated cameras look, and how they move. */
export class PtzCameras {
  private readonly byNumber = new Map<number, PtzCamera>();

  static isSteering(name: string): boolean {
    return (
      /^(PrePos|DefaultPos)(CallUp|Save|Clear)$/.test(name) || AXES.some((axis) => AXIS_ACTIONS[axis].includes(name))
    );
  }

  poseOf(camera: number): Pose {
    return this.byNumber.get(camera)?.pose ?? zero();
  }

  isMoving(camera: number): boolean {
    return Object.values(this.byNumber.get(camera)?.speeds ?? {}).some(Boolean);
  }

  apply(name: string, read: ParamReader): void {
    const camera = read('Camera');
    if (typeof camera !== 'number' || !PtzCameras.isSteering(name)) return;
    const ptzCamera = getOrCreate(this.byNumber, camera, () => new PtzCamera());
    const axis = AXES.find((candidate) => AXIS_ACTIONS[candidate].includes(name));
    const preset = name.startsWith('PrePos') ? valueKey(read('Position') ?? null) : 'home';
    if (axis)
      ptzCamera.setSpeed(
        axis,
        ([-1, 1, 0][AXIS_ACTIONS[axis].indexOf(name)] ?? 0) * Number(read('Speed') ?? FULL_SPEED),
      );
    else if (name.endsWith('Save') && ptzCamera.presets.size <= MOST_PRESETS)
      ptzCamera.presets.set(preset, ptzCamera.pose);
    else if (name.endsWith('Clear')) ptzCamera.presets.delete(preset);
    else ptzCamera.jumpTo(ptzCamera.presets.get(preset) ?? (preset === 'home' ? zero() : ptzCamera.pose));
  }
}
