import { valueKey, type ParamReader } from '../actions/compare';
import { AXES, AXIS_ACTIONS, type AxisName } from '../actions/ptz-commands';
import { getOrCreate } from '../common/collections';

export type Pose = Record<AxisName, number>;

const FULL_SPEED = 255;
const MOST_PRESETS = 256;
/** Each axis runs from -100 to 100, and crosses that in 10 s at full speed. */
const UNITS_PER_MS = 0.02;

const zero = (): Pose => ({ pan: 0, tilt: 0, zoom: 0, focus: 0, iris: 0 });

class Head {
  readonly speeds = zero();
  readonly presets = new Map<string, Pose>();
  private settled = zero();
  private since = Date.now();

  get pose(): Pose {
    const elapsed = Date.now() - this.since;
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
    this.since = Date.now();
  }
}

/** The pan, tilt and zoom heads of the simulated cameras. */
export class Heads {
  private readonly heads = new Map<number, Head>();

  static isSteering(name: string): boolean {
    return (
      /^(PrePos|DefaultPos)(CallUp|Save|Clear)$/.test(name) || AXES.some((axis) => AXIS_ACTIONS[axis].includes(name))
    );
  }

  poseOf(camera: number): Pose {
    return this.heads.get(camera)?.pose ?? zero();
  }

  isMoving(camera: number): boolean {
    return Object.values(this.heads.get(camera)?.speeds ?? {}).some(Boolean);
  }

  apply(name: string, read: ParamReader): void {
    const camera = read('Camera');
    if (typeof camera !== 'number' || !Heads.isSteering(name)) return;
    const head = getOrCreate(this.heads, camera, () => new Head());
    const axis = AXES.find((candidate) => AXIS_ACTIONS[candidate].includes(name));
    const preset = name.startsWith('PrePos') ? valueKey(read('Position') ?? null) : 'home';
    if (axis)
      head.setSpeed(axis, ([-1, 1, 0][AXIS_ACTIONS[axis].indexOf(name)] ?? 0) * Number(read('Speed') ?? FULL_SPEED));
    else if (name.endsWith('Save') && head.presets.size <= MOST_PRESETS) head.presets.set(preset, head.pose);
    else if (name.endsWith('Clear')) head.presets.delete(preset);
    else head.jumpTo(head.presets.get(preset) ?? (preset === 'home' ? zero() : head.pose));
  }
}
