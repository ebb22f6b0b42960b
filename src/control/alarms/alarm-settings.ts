import type { Inventory, Reference } from '../../inventory/inventory';
import type { Cause, Traffic } from '../../site/traffic';
import type { AlarmList } from './alarm-list';
import type { AlarmOutputs } from './alarm-outputs';
import type { Areas } from './areas';
import type { AlarmOutline } from './known-alarm';
import type { AlarmRules } from './machine/alarm-state';
import type { MonitorArbiter } from './monitor-arbiter';
import type { Identifier, Recorder } from './recordings';
import type { AlarmChange, AlarmCommand, KeyDetails, Priority } from './state';
import type { Timers } from './timers';
import type { Author } from './transitions';

export interface AlarmSettings extends Omit<AlarmRules, 'gate'> {
  id: string;
  name: string;
  priority: Priority;
  area?: string;
  instruction?: string;
  /** The first camera goes to the first monitor, and so on. */
  cameras: Reference[];
  monitors: Reference[];
  /** Each camera takes any one of the monitors. */
  pool?: boolean;
  /** Where the first camera turns to. */
  preset?: number;
  /** Contacts that are on while it wants them. */
  outputs?: Reference[];
  marks?: Pick<AlarmOutline, 'hasOwnCameras' | 'hasOwnInstruction' | 'hasOwnPreset' | 'isSpare'>;
  /** Action text or `{ name, params }`. */
  actions: Record<AlarmCommand | 'escalate', unknown[]>;
  /** The recorder event that runs for as long as the alarm does. */
  event?: { recordings: Recorder; type: Identifier; foreignKey?: Identifier };
  /** Actions that could not be sent go out later, while the alarm still runs. */
  catchUp: boolean;
  /** An operator's switch during the alarm stays. */
  keepManual: boolean;
}

/** What a start can give its alarm in place of the node's settings. */
export type OwnDetails = Partial<Pick<AlarmSettings, 'cameras' | 'preset' | 'instruction'>>;

/** What an alarm uses of its server. */
export interface AlarmServer {
  traffic: Pick<Traffic, 'prepare'>;
  inventory: Inventory;
  arbiter: MonitorArbiter;
  alarmOutputs: AlarmOutputs;
  alarms: AlarmList;
  areas: Areas;
  timers: Timers;
}

export interface Transition {
  change: AlarmChange;
  /** Rejects if any action of the change failed. The state has changed either way. */
  delivered: Promise<void>;
}

export interface CommandSource extends Author {
  cause: Cause;
  /** Of the action that has brought it, which may have come late. */
  tick?: number;
  /** By the wall clock, of the step that follows from it. */
  time?: number;
  /** The recorder has itself started the alarm's event, so that is not sent. */
  isRecorderEvent?: boolean;
  /** It has come over the link, which may have missed what came before. */
  isHeard?: boolean;
  /** Another alarm of the same command has sent the acknowledge actions. */
  isQuiet?: boolean;
}

/** The same for all alarms of a node. */
export function rulesOf({ areas }: AlarmServer, settings: AlarmSettings): AlarmRules {
  const { area } = settings;
  return {
    ...settings,
    get gate() {
      return area === undefined ? undefined : areas.gate(area);
    },
  };
}

/** Those of one alarm. It inherits the node's, since thousands of copies would weigh on the garbage collector. */
export function settingsFor(node: AlarmSettings, id: string, details: KeyDetails, own: OwnDetails): AlarmSettings {
  const settings = Object.create(node) as AlarmSettings;
  settings.id = id;
  settings.name = details.name;
  settings.cameras = own.cameras ?? details.cameras ?? node.cameras;
  // A preset belongs to its camera.
  settings.preset = own.preset ?? (own.cameras ? undefined : (details.preset ?? node.preset));
  settings.instruction = own.instruction ?? details.instruction ?? node.instruction;
  settings.marks = {
    isSpare: id === node.id ? node.marks?.isSpare : undefined,
    hasOwnCameras: own.cameras && true,
    hasOwnPreset: own.preset !== undefined || undefined,
    hasOwnInstruction: own.instruction !== undefined || undefined,
  };
  return settings;
}
