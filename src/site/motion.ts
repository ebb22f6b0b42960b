import { paramReader, valueKey } from '../actions/compare';
import { devicesOfKind } from '../actions/device-kinds';
import { eventRuleFor } from '../actions/events';
import type { Dialect } from '../actions/format';
import type { Action } from '../actions/types';
import { excerpt } from '../common/wording';
import { StateTable, type DeviceState } from './state-table';

/** Ends the name of the action that ends a sensor's alarm. */
export const FINISHED = 'Finished';
const MOST_CAMERAS = 100_000;
const MOST_SENSORS = 32;

export interface MotionReading {
  camera: number;
  /** A camera can have several sensors, and one that finishes says nothing of the others. */
  sensor: string;
  isFinished: boolean;
}

export function motionReadingOf(action: Action, dialect: Dialect): MotionReading | undefined {
  const isFinished = action.name.endsWith(FINISHED);
  const stem = isFinished ? { ...action, name: action.name.slice(0, -FINISHED.length) } : action;
  // G-Core's Axis plug-in ends a SensorVideoAlarm with SensorAlarmFinished, whose parameters the catalog lacks.
  const isAxis = action.name === 'SensorAlarmFinished' && !eventRuleFor(stem, dialect);
  const alarm = isAxis ? { ...action, name: 'SensorVideoAlarm' } : stem;
  if (eventRuleFor(alarm, dialect)?.type !== 'motion_detected') return undefined;
  const read = paramReader(action, dialect);
  const camera = [...devicesOfKind(read, 'camera'), isAxis ? action.params.arg1 : undefined].find(
    (value) => typeof value === 'number',
  );
  const sensor = excerpt(`${alarm.name} ${valueKey(read('SensorType') ?? read('AreaID') ?? null)}`);
  return camera === undefined ? undefined : { camera, sensor, isFinished };
}

/** Which cameras see motion. It ends when its sensors have finished, or none has been heard for `offAfterMs`. */
export class Motion {
  readonly table = new StateTable();
  private readonly running = new Map<number, { sensors: Set<string>; timer: NodeJS.Timeout }>();

  constructor(private readonly offAfterMs: number) {}

  hear({ camera, sensor, isFinished }: MotionReading, round?: number): void {
    const sensors = this.running.get(camera)?.sensors ?? new Set();
    if (isFinished) {
      // One of the two actions may not say which sensor of its kind it means.
      for (const each of sensors)
        if (
          each === sensor ||
          [each, sensor].some((one) => one.endsWith(' ') && each.startsWith(one) && sensor.startsWith(one))
        )
          sensors.delete(each);
      if (sensors.size === 0) this.end(camera, round);
    } else if (this.running.has(camera) || this.running.size < MOST_CAMERAS) {
      this.keep(camera, sensors.size < MOST_SENSORS ? sensors.add(sensor) : sensors);
      this.table.set(camera, true, round);
    }
  }

  /** Silence on a link that is down does not mean that motion has ended. */
  suspend(): void {
    for (const { timer } of this.running.values()) clearTimeout(timer);
    this.running.clear();
    this.table.markStale();
  }

  resume(): void {
    for (const { number, value } of this.table.list())
      if (value === true && !this.running.has(number)) this.keep(number, new Set());
  }

  restore(states: readonly DeviceState[]): this {
    this.table.restore(states);
    return this;
  }

  private keep(camera: number, sensors: Set<string>): void {
    const running = this.running.get(camera);
    if (running) running.timer.refresh();
    else this.running.set(camera, { sensors, timer: setTimeout(() => this.end(camera), this.offAfterMs) });
  }

  private end(camera: number, round?: number): void {
    clearTimeout(this.running.get(camera)?.timer);
    this.running.delete(camera);
    this.table.set(camera, false, round);
  }
}
