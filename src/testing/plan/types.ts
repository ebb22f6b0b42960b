// A test plan as plain data. Names and action text are resolved only when it runs, against the flows.

interface Cells {
  /** As a text editor or the spreadsheet counts it. */
  row: number;
  /** Trimmed, and empty where the cell is. */
  where: string;
  what: string;
}

/** What a test does. */
type Act = Cells &
  (
    | { kind: 'inject' | 'link down' | 'link up' }
    /** `hear unlisted` may name a device that the site's inventory lacks. */
    | { kind: 'hear' | 'hear unlisted' }
    /** Local time, as `2026-01-31` and `22:00:00`. As a test's first step it sets the clock, and later it waits. */
    | { kind: 'at'; date?: string; time: string }
    /** For a restart, `ms` is how long Node-RED stays down. */
    | { kind: 'wait' | 'restart'; ms: number }
  );

/** `expect exactly` allows an action no value besides those given. */
const EXPECTATION_KINDS = [
  'expect',
  'expect exactly',
  'expect no',
  'expect in order',
  'expect nothing else',
  'expect error',
  'shows',
] as const;

/** What a test checks. */
export type Expectation = Cells & { kind: (typeof EXPECTATION_KINDS)[number] };

export type Step = Act | Expectation;

export function isExpectation<T extends { kind: string }>(step: T): step is T & { kind: Expectation['kind'] } {
  return EXPECTATION_KINDS.some((kind) => kind === step.kind);
}

export interface Test {
  name: string;
  /** At least one is an expectation. */
  steps: Step[];
}

export interface Plan {
  /** Its file. */
  name: string;
  /** SHA-256 of the file, in hex. */
  hash: string;
  tests: Test[];
}
