// What the caller asks for, and what passes between it and the process that runs the tests.
import { join } from 'node:path';
import type { Encoding } from '../../common/encodings';
import type { Message } from '../../common/messages';
import type { Plan } from '../plan/types';
import type { MappingRef, NodeRef, RunFacts, Source, TestResult } from '../result';

export interface InputFile {
  name: string;
  bytes: Uint8Array;
}

export interface RunRequest {
  plan: Plan;
  /** Flows as JSON. By default those of `userDir`; with neither, the setup runs alone. */
  flows?: InputFile;
  /** The simulated GeViSoft runs its mappings. */
  setup?: InputFile;
  /** Node-RED's user folder, for its settings, uploads and the files that nodes name. It is only read. */
  userDir?: string;
  /** Where relative paths start, if the caller knows that. By default as `settings.js` says, else `userDir`. */
  workingDir?: string;
  /** By default `settings.js` in `userDir`. */
  settingsFile?: string;
  /** The folder of the package `node-red`. By default it is looked for. */
  nodeRed?: string;
  /** The server that an empty `where` means, and that runs the setup. */
  server?: string;
  /** Paths, for the servers that the setup has and the flows lack. */
  catalog?: string;
  inventory?: string;
  encoding?: Encoding;
  /** Real seconds for which the tests may show no sign of life. */
  patience?: number;
}

export interface Job extends RunRequest {
  /** The only folder that may be written. */
  scratch: string;
}

/** Stands in for the place where the pack keeps its files. */
export const packFolderIn = (scratch: string): string => join(scratch, 'pack');

/** In that folder: the user's uploads and histories. */
export const COPIED_FOLDERS = ['gevi-files', 'gevi-history'];

/** Indexes into the lists of the `ready` report. */
export interface Reached {
  nodes: number[];
  mappings: number[];
}

export type Report =
  | { type: 'alive'; bytes: number }
  | { type: 'unusable'; problems: readonly Message[] }
  | { type: 'ready'; facts: RunFacts; nodes: NodeRef[]; mappings: MappingRef[] }
  | { type: 'test'; result: TestResult; reached: Reached; files: Source[]; warnings: Message[] }
  | { type: 'done' };
