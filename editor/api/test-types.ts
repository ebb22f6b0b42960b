// What passes between the sidebar's Tests panel and its routes.
import type { Message, Phrase } from '../../src/common/messages';
import type { NodeRef } from '../../src/testing/result';

export interface TimelineLine {
  time: Phrase;
  text: Message;
  node?: NodeRef;
  /** It is a step that has failed. */
  isFailed: boolean;
}

export interface TestView {
  name: string;
  outcome: 'passed' | 'failed' | 'not run';
  failures: { problem: Message; nodes: NodeRef[] }[];
  remarks: TestView['failures'];
}

export interface RunView {
  passed: boolean;
  verdict: Message;
  reach: Message;
  warnings: Message[];
  tests: TestView[];
  replaced: { node: NodeRef; reason: Message }[];
  unreached: NodeRef[];
  unfired: string[];
}

export type RunState =
  /** Until the flows have started and the plan has been checked, `done` is null. */
  | { phase: 'running'; done: number | null; failed: number; total: number }
  | { phase: 'finished'; result: RunView }
  | { phase: 'unusable'; problems: Message[] }
  | { phase: 'cancelled' };

export interface SavedTest {
  warnings: Message[];
  /** In base64. */
  file: string;
}
