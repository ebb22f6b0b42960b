import { paramReader } from '../../actions/compare';
import { deviceKindOf } from '../../actions/device-kinds';
import type { Dialect } from '../../actions/format';
import { AXES, AXIS_ACTIONS } from '../../actions/ptz-commands';
import { routeChangeOf, type RouteChange } from '../../actions/routing';
import type { ActionLine } from '../../actions/types';
import { BoundedMap, getOrCreate } from '../../common/collections';

/** What a command acts on. */
export interface Footprint {
  /** Such as `monitor 1`. The commands of one device keep their order. */
  devices: readonly string[];
  /** What it sets whatever came before, such as `camera 7 pan`. A newer command with that target outdates it. */
  target?: string;
  kind?: 'monitor' | 'contact' | 'move' | 'stop';
  change?: RouteChange;
  /** The output that it sets. */
  contact?: number;
}

const OUTPUT_ACTIONS = new Set(['OpenContact', 'CloseContact', 'SetDigitalOutput']);
const STEERING = new Map(
  AXES.flatMap((axis) => AXIS_ACTIONS[axis].map((name, at) => [name, { axis, isStop: at === 2 }] as const)),
);

const monitors = new BoundedMap<number, { devices: readonly string[]; target: string }>(10_000);

/** Kept, since a new string would be hashed anew for each switch. */
function monitorOf(number: number): { devices: readonly string[]; target: string } {
  return getOrCreate(monitors, number, () => ({ devices: [`monitor ${number}`], target: `monitor ${number}` }));
}

export function footprintOf(command: ActionLine, dialect: Dialect): Footprint {
  const change = routeChangeOf(command, dialect);
  if (change) {
    // A switch does nothing to its camera.
    const { devices, target } = monitorOf(change.monitor);
    if (change.command !== 'copy') return { devices, target, kind: 'monitor', change };
    if (change.from === change.monitor) return { devices, change };
    return { devices: [target, `monitor ${change.from}`], target, kind: 'monitor', change };
  }
  const steering = STEERING.get(command.name);
  const number = paramReader(command, dialect)(steering ? 'Camera' : 'Contact');
  if (typeof number === 'number' && steering) {
    const camera = `camera ${number}`;
    return { devices: [camera], target: `${camera} ${steering.axis}`, kind: steering.isStop ? 'stop' : 'move' };
  }
  if (typeof number === 'number' && OUTPUT_ACTIONS.has(command.name))
    return { devices: [`contact ${number}`], target: `contact ${number}`, kind: 'contact', contact: number };
  return { devices: devicesIn(command, dialect) };
}

function devicesIn({ name: action, params }: ActionLine, { catalog, product }: Dialect): string[] {
  const signature = catalog.find(action, product);
  const devices = Object.entries(params).flatMap(([name, value]) => {
    const position = signature?.positionOf(name);
    const kind = position === undefined ? deviceKindOf({ name }) : signature?.deviceKinds[position];
    return kind && typeof value === 'number' ? `${kind} ${value}` : [];
  });
  return [...new Set(devices)];
}
