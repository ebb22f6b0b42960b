// The runs that editors have started. Each has a process of its own, and only one runs at a time, since the site is live.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { GeviError, problemOf } from '../../src/common/errors';
import type { Message } from '../../src/common/messages';
import type { RunResult } from '../../src/testing/result';
import type { RunRequest } from '../../src/testing/run/request';
import { runPlan, type Progress } from '../../src/testing/run/run-plan';
import { Unusable } from '../../src/testing/unusable';
import { TEXTS } from './texts';

const RUNS_KEPT = 4;
const KEPT_MS = 8 * 3_600_000;
/** A run that no editor asks about for this long is cancelled. */
const LEASE_MS = 60_000;
const POLL_MS = 400;

export class PlanRun {
  readonly id = randomUUID();
  readonly progress: { done: number | null; failed: number; total: number };
  outcome: { result: RunResult } | { problems: readonly Message[] } | 'cancelled' | undefined;
  /** Once its process is gone. */
  readonly ended: Promise<void>;
  private readonly stop = new AbortController();
  private readonly lease = setTimeout(() => this.stop.abort(), LEASE_MS).unref();

  /** `warnings` are those of reading the plan. */
  constructor(request: RunRequest, warnings: Message[]) {
    this.progress = { done: null, failed: 0, total: request.plan.tests.length };
    this.ended = this.run(request, warnings);
  }

  get isCancelled(): boolean {
    return this.stop.signal.aborted;
  }

  cancel(): Promise<void> {
    this.stop.abort();
    return this.ended;
  }

  /** Waits a moment for the end, so that the editor needs no timer, which a hidden page would slow down. */
  async poll(editorGone: AbortSignal): Promise<void> {
    if (this.outcome) return;
    this.lease.refresh();
    await Promise.race([this.ended, sleep(POLL_MS, undefined, { signal: editorGone }).catch(() => undefined)]);
    if (editorGone.aborted) this.stop.abort();
  }

  private async run(request: RunRequest, warnings: Message[]): Promise<void> {
    const count = ({ done, test }: Progress): void => {
      this.progress.done = done;
      if (test?.outcome === 'failed') this.progress.failed++;
    };
    try {
      const result = await runPlan(request, count, this.stop.signal);
      this.outcome = { result: { ...result, warnings: [...warnings, ...result.warnings] } };
    } catch (error) {
      const problems = error instanceof Unusable ? error.problems : [problemOf(error)];
      this.outcome = this.isCancelled ? 'cancelled' : { problems };
    } finally {
      clearTimeout(this.lease);
    }
  }
}

const runs = new Map<string, PlanRun>();
const runningOne = (): PlanRun | undefined => [...runs.values()].find(({ outcome }) => !outcome);

export async function startRun(request: RunRequest, warnings: Message[]): Promise<PlanRun> {
  const earlier = runningOne();
  if (earlier?.isCancelled) await earlier.ended;
  if (runningOne()) throw new GeviError('LIMIT_EXCEEDED', TEXTS.planIsRunning());
  const run = new PlanRun(request, warnings);
  const { id } = run;
  runs.set(id, run);
  for (const old of [...runs.keys()].slice(0, -RUNS_KEPT)) runs.delete(old);
  void run.ended.then(() => forgetLater(id));
  return run;
}

function forgetLater(id: string): void {
  setTimeout(() => runs.delete(id), KEPT_MS).unref();
}

export function runWith(id: string): PlanRun {
  const run = runs.get(id);
  if (!run) throw new GeviError('NOT_FOUND', TEXTS.runIsGone());
  return run;
}
