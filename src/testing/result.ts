// What a run of a plan gives. It is plain data and messages, so the protocol, JUnit and the sidebar can word it.
import type { Message } from '../common/messages';
import type { Step } from './plan/types';

export interface NodeRef {
  /** As the editor knows it. For a node inside a subflow, that of the instance on the tab. */
  id: string;
  /** What a plan calls it: its name, or else its id. Inside a subflow it is `instance/node`. */
  name: string;
  type: string;
  /** The tab's label. A config node may have none. */
  tab?: string;
}

/** One line of a timeline. */
export interface Happening {
  /** Simulated milliseconds since the test began. Negative while Node-RED starts. */
  ms: number;
  /** `sent` and `refused` are actions to a server, and `got` is a msg to a node. */
  kind: 'step' | 'sent' | 'refused' | 'got' | 'error' | 'warning';
  /** A server's or a node's name. For a step, its cell. */
  where: string;
  /** Action text, a payload or a log line, cut if it is long. For a step, its cell. */
  text: string;
  step?: Pick<Step, 'row' | 'kind'>;
  /** The node that sent, got or logged it. */
  node?: NodeRef;
  /** The mapping of the setup that sent it. */
  mapping?: number;
}

export interface Failure {
  /** Of the expectation. For an error or a flow that never rests, of the step that led to it. */
  row: number;
  /** What was expected, and what came instead. It does not name the row. */
  problem: Message;
  /** Those to look at first. */
  nodes: NodeRef[];
}

export interface TestResult {
  name: string;
  /** Tests are `not run` after one that hung or ended the process. */
  outcome: 'passed' | 'failed' | 'not run';
  /** `not run` follows a flow that had to be stopped. */
  steps: (Step & {
    outcome: 'passed' | 'failed' | 'not run';
    /** Where `where` does not say all: the server that an empty one means, or a node with its topic. */
    place?: string;
  })[];
  failures: Failure[];
  /** What the test does not show, though it may seem to. */
  remarks: Failure[];
  /** In a long test, what led up to the first failure. */
  timeline: Happening[];
  /** How many happenings the timeline lacks. */
  omitted: number;
  /** The simulated local time at which it began, as `2026-01-31 22:00:00`. */
  began: string;
  simulatedMs: number;
  realMs: number;
}

export interface Source {
  name: string;
  /** SHA-256, in hex. */
  hash: string;
}

export interface Replaced {
  node: NodeRef;
  /** What stood in for it, and why. */
  reason: Message;
}

export interface MappingRef {
  id: number;
  caption: string;
  /** The name of the setup's file, or of the server whose mappings a node runs. */
  setup: string;
}

/** What is known before the first test. */
export interface RunFacts {
  plan: Source;
  flows?: Source;
  setup?: Source;
  /** Every other file that the run has read. */
  files: Source[];
  /** The environment variables that the flows name, as `NAME` or `NAME=20`. */
  variables?: string[];
  /** `nodeRed` is absent where a setup ran without flows. */
  versions: { pack: string; node: string; nodeRed?: string };
  timeZone: string;
  /** The real time of the run, in ISO form. */
  ranAt: string;
  /** Servers too. */
  replaced: Replaced[];
  warnings: Message[];
}

export interface RunResult extends RunFacts {
  /** Whether every test ran and passed. */
  passed: boolean;
  tests: TestResult[];
  /** `total` counts those that a test could have reached. */
  nodes: { total: number; unreached: NodeRef[] };
  mappings: { total: number; unreached: MappingRef[] };
  realMs: number;
}
