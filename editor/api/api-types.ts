// What the editor and the admin routes exchange. The editor gets each answer `Worded`.
import type { FilterRow } from '../../src/actions/filters';
import type { Standing } from '../../src/actions/catalog-schema';
import type { Camera, Device, Preset } from '../../src/actions/devices';
import type { DeviceKind } from '../../src/actions/device-kinds';
import type { Language, Message } from '../../src/common/messages';
import type { Finding, Report } from '../../src/doctor/report';
import type { LinkCounters, LinkState } from '../../src/links/link';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import type { AlarmSummary } from '../../src/control/alarms/state';
import type { AreaSummary, BypassSummary } from '../../src/control/alarms/transitions';
import type { MonitorView } from '../../src/control/queries';
import type { PastePreview } from '../../src/inventory/paste/plan';

/** A server node as the editor has it, deployed or not. */
export interface Draft {
  id: string;
  config: Record<string, unknown>;
  /** As typed. Without one, `usesStoredToken` asks for that of the deployed node. */
  token?: string;
  usesStoredToken: boolean;
  videoUser?: string;
  /** As typed. Without one, that of the deployed node serves. */
  videoPassword?: string;
}

export interface ParamChoice {
  key: string;
  /** The typedInput type that suits it. */
  input: 'str' | 'num' | 'raw';
  role?: DeviceKind;
  /** Whether an empty row for it is worth keeping: the payload may fill it, or it is sent as empty text. */
  isEssential: boolean;
  initial?: string;
  /** How off and on are written, where it is a switch. */
  states?: readonly [off: string, on: string];
}

export interface ActionChoice {
  name: string;
  category: string;
  standing: Standing;
  /** The name of another product, where only that is known to have it. */
  onlyOn?: string;
  description?: Record<Language, string>;
  params: ParamChoice[];
}

/** An action taken apart for a form. */
export interface ActionFields {
  action: string;
  rows: (ParamRow & { role?: DeviceKind })[];
}

export interface DeviceChoices {
  camera: Camera[];
  monitor: Device[];
  contact: Device[];
  preset: Preset[];
  /** Why the inventory's names are missing. */
  problem?: Message;
}

/** What a deploy would find. */
export interface NodeFindings {
  /** The first problem of each node that has one, worded with the labels of that node's dialog. */
  problems: { id: string; problem: string }[];
  /** By node, the names of the devices in its filters or parameters, each under its parameter and number. */
  names: Record<string, Record<string, string>>;
  /** The server's own settings are wrong. */
  server?: { problem: Message };
}

/** Answers about a server that need no connection once it is deployed. */
export interface Views {
  actions: [request: object, answer: ActionChoice[]];
  devices: [request: object, answer: DeviceChoices];
  preview: [
    request: { action: string; params: ParamRow[]; ignorePayload: boolean },
    answer: { text: Message } | { problem: Message },
  ];
  match: [request: { action: string; filters: FilterRow[] }, answer: { problem?: Message }];
  check: [request: { nodes: object[] }, answer: NodeFindings];
  parse: [request: { text: string }, answer: ActionFields | { problem: Message }];
}

export interface ShownPicture {
  camera: number;
  dataUrl: string;
  warnings: Message[];
}

/** A camera that is down is an everyday answer, and no failed request. Both are missing where it has no source. */
export interface Thumbnail {
  camera?: number;
  dataUrl?: string;
  problem?: Message;
}

/** Requests that connect, send, or read a path. */
export interface Probes {
  test: [request: { send: boolean }, answer: Report];
  /** Nothing where no source of pictures is set up. */
  picture: [request: { camera: string }, answer: ShownPicture | null];
  broker: [request: { serverName: string; user: string; password?: string }, answer: Finding[]];
  learn: [request: { isDeployed: boolean }, answer: ActionFields | null];
  paths: [request: { file: string; below: string }, answer: { path: string; isFolder: boolean }[]];
}

/** `names` is pasted text, which is laid over the server's inventory. */
export type UploadKind = 'inventoryFile' | 'catalogFile' | 'setupFile';

/** What was understood of an upload. */
export interface Understood {
  /** For the node's property. */
  value: string;
  counts: Partial<Record<'cameras' | 'monitors' | 'contacts' | 'presets' | 'entries' | 'mappings' | 'servers', number>>;
  /** The first few. */
  rows: string[][];
  warnings: Message[];
}

/** `value` is for the node's property, once the rows are stored. */
export type Pasted = PastePreview & { value?: string };

export interface LogLine extends ActionFields {
  seq: number;
  time: number;
  text: string;
  /** Of the devices in it. */
  names: string[];
  own: boolean;
  /** The catalog has the action, and the inventory lacks none of its devices. */
  isListed: boolean;
}

export type WallAlarm = Pick<
  AlarmSummary,
  'id' | 'name' | 'priority' | 'state' | 'stale' | 'startedAt' | 'retriggers' | 'instruction' | 'reason' | 'latched'
> & {
  urgency: number;
  /** Its node and its area, where they add something to its name. */
  origin?: string;
};
export type WallMonitor = Omit<MonitorView, 'alarm'> & { alarm: WallAlarm | null };

export type { HeldRecord } from '../../host/held-record';

export interface GuardState {
  /** `secondsLeft` is by Node-RED's clock, which may differ from the browser's. */
  areas: (AreaSummary & { secondsLeft: number | null })[];
  /** The one that ends next comes first. */
  bypasses: BypassSummary[];
  faults: { id: string; node: string; name: string }[];
  /** How many bypasses and faults did not fit into the answer. */
  more: number;
  /** The alarm nodes. */
  nodes: { id: string; name: string; isKeyed: boolean }[];
  journal: { isOn: boolean; problem: Message | null; entries: { time: number; text: Message }[] };
}

export interface AlarmOrder {
  id: string;
  command: 'acknowledge' | 'stop' | 'bypass' | 'unbypass';
  reason?: string;
  for?: number;
  startedAt?: number | null;
  retriggers?: number;
}

export interface AreaOrder {
  area: string;
  command: 'arm' | 'disarm';
  since: number | null;
  reason?: string;
}

export interface CommandOutcome {
  changed: boolean;
  warnings?: Message[];
}

export interface LiveState {
  /** By Node-RED's clock. */
  time: number;
  state: LinkState;
  /** The port is open, but has not yet shown itself to be the server. */
  isUnproven: boolean;
  /** Of the alarm and area nodes that cannot work as they are set. */
  nodeProblems: { name: string; text: string }[];
  problem: Message | null;
  counters: LinkCounters;
  isSimulator: boolean;
  /** Those with an alarm first. */
  monitors: WallMonitor[];
  /** The running alarms that have no monitor, the most urgent first. */
  alarms: WallAlarm[];
  /** How many of both fit the filter, but not into the answer. */
  more: number;
  guard: GuardState;
  lines: LogLine[];
  /** Of the newest action, shown or not. */
  seq: number;
}

export type Raise =
  | { kind: 'contact'; number: number | string }
  | { kind: 'motion'; number: number | string }
  | { kind: 'plate'; number: number | string; plate: string };
