// What the editor and the admin routes exchange.
import type { Standing } from '../../src/actions/catalog-schema';
import type { Camera, Device, Preset } from '../../src/actions/devices';
import type { DeviceKind } from '../../src/actions/device-kinds';
import type { Product } from '../../src/actions/types';
import type { Report } from '../../src/doctor/report';
import type { LinkCounters, LinkState } from '../../src/links/link';
import type { MappingFinding } from '../../src/mappings/check';
import type { ParamRow } from '../../src/mappings/flows/node-settings';
import type { FlowNode } from '../../src/mappings/flows/to-flows';
import type { MonitorView } from '../../src/control/queries';

/** A server node as the editor has it, deployed or not. */
export interface Draft {
  id: string;
  config: Record<string, unknown>;
  /** As typed. Without one, `usesStoredToken` asks for that of the deployed node. */
  token?: string;
  usesStoredToken: boolean;
}

export interface ParamChoice {
  key: string;
  /** The typedInput type that suits it. */
  input: 'str' | 'num' | 'raw';
  role?: DeviceKind;
  /** Whether an empty row for it is worth keeping: the payload may fill it, or it is sent as empty text. */
  isEssential: boolean;
  initial?: string;
}

export interface ActionChoice {
  name: string;
  category: string;
  standing: Standing;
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
}

/** Answers about a server that need no connection once it is deployed. */
export interface Views {
  actions: [request: object, answer: ActionChoice[]];
  devices: [request: object, answer: DeviceChoices];
  preview: [
    request: { action: string; params: ParamRow[]; ignorePayload: boolean },
    answer: { text: string } | { problem: string },
  ];
  parse: [request: { text: string }, answer: ActionFields | { problem: string }];
}

/** Requests that connect, send, or read a path. */
export interface Probes {
  test: [request: { send: boolean }, answer: Report];
  learn: [request: { isDeployed: boolean }, answer: ActionFields | null];
  paths: [request: { file: string; below: string }, answer: { path: string; isFolder: boolean }[]];
}

export interface LogLine extends ActionFields {
  seq: number;
  time: number;
  text: string;
  own: boolean;
}

export interface LiveState {
  state: LinkState;
  problem: string | null;
  counters: LinkCounters;
  isSimulator: boolean;
  monitors: MonitorView[];
  lines: LogLine[];
  /** Of the newest action, shown or not. */
  seq: number;
}

export type Raise =
  | { kind: 'contact'; number: number | string }
  | { kind: 'motion'; number: number | string }
  | { kind: 'plate'; number: number | string; plate: string };

export interface MappingsView {
  mappings: { id: number; caption: string; input: string; outputs: string[] }[];
  findings: MappingFinding[];
  flows: (FlowNode & { name?: string; product?: Product })[];
  warnings: string[];
}

export interface MappingsExport {
  summary: string[];
  changes: string[];
  problems: string[];
  warnings: string[];
  /** The new `.set` in base64. */
  file: string;
}
