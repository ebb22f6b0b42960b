// Runs a plan in a process of its own, and watches that: flows can loop, fill the memory or crash.
import { fork } from 'node:child_process';
import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { GeviError, problemOf } from '../../common/errors';
import { MEGABYTE } from '../../common/limits';
import { Message } from '../../common/messages';
import { isList, isRecord } from '../../common/records';
import { excerpt } from '../../common/wording';
import type { Test } from '../plan/types';
import type { Failure, RunResult, TestResult } from '../result';
import { Unusable } from '../unusable';
import { packFolderIn, type Job, type Report, type RunRequest } from './request';
import { FAILURES, TEXTS } from './texts';
import { readWhereabouts } from './whereabouts';

const PATIENCE_SECONDS = 30;
/** Loading Node-RED gives no sign of life, and takes long on a small or busy machine. */
const LOADING_SECONDS = 120;
const MOST_MEGABYTES = 2048;
const LAST_WORDS = 4000;

export interface Progress {
  done: number;
  total: number;
  /** The test that has just ended. The first call, once the plan has been checked, has none. */
  test?: TestResult;
}

/** Messages arrive from the other process as plain objects. A path in them is shown as it would be on the site. */
function revived(value: unknown, job: Job): unknown {
  if (typeof value === 'string') return value.replaceAll(packFolderIn(job.scratch), () => job.userDir ?? '.');
  if (isList(value)) return value.map((item) => revived(item, job));
  if (!isRecord(value)) return value;
  const copy = Object.fromEntries(Object.entries(value).map(([name, member]) => [name, revived(member, job)]));
  return 'key' in copy && 'texts' in copy ? Object.setPrototypeOf(copy, Message.prototype) : copy;
}

/** Resolves once the process is gone, with the reason if that was before its last report. */
function supervise(job: Job, onReport: (report: Report) => void, signal?: AbortSignal): Promise<Message | undefined> {
  return new Promise((done) => {
    const child = fork(join(__dirname, 'child.js'), {
      // Each test makes all nodes anew, and a large young generation collects them at less cost.
      execArgv: [`--max-old-space-size=${MOST_MEGABYTES}`, '--max-semi-space-size=64'],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let ending: { reason?: Message } | undefined;
    let [silentSeconds, patience, lastWords] = [0, LOADING_SECONDS, ''];
    const end = (reason?: Message): void => {
      ending ??= { reason };
      child.kill('SIGKILL');
    };
    const cancel = (): void => end(TEXTS.cancelled());
    const outOfMemory = FAILURES.outOfMemory({ megabytes: MOST_MEGABYTES });
    // Counted, not measured: a machine that was asleep has not been waiting.
    const watchdog = setInterval(() => ++silentSeconds > patience && end(FAILURES.hung({ seconds: patience })), 1000);
    const finish = (reason: Message): void => {
      clearInterval(watchdog);
      signal?.removeEventListener('abort', cancel);
      done(ending ? ending.reason : reason);
    };
    signal?.addEventListener('abort', cancel);
    child.stderr?.on('data', (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-LAST_WORDS)));
    child.on('message', (data) => {
      const report = revived(data, job) as Report;
      silentSeconds = 0;
      if (ending) return;
      if (report.type === 'alive') {
        patience = job.patience ?? PATIENCE_SECONDS;
        if (report.bytes > 2 * MOST_MEGABYTES * MEGABYTE) end(outOfMemory);
        return;
      }
      if (report.type === 'done' || report.type === 'unusable') ending = {};
      onReport(report);
    });
    child.on('error', (error) => child.pid === undefined && finish(FAILURES.crashed({ detail: problemOf(error) })));
    child.on('close', (code, signalName) => {
      const detail = `${signalName ?? code} ${excerpt(lastWords.trim(), 500)}`.trim();
      finish(lastWords.includes('heap out of memory') ? outOfMemory : FAILURES.crashed({ detail }));
    });
    if (signal?.aborted) cancel();
    else child.send(job);
  });
}

function unfinished({ name, steps }: Test, failure?: Failure): TestResult {
  return {
    name,
    outcome: failure ? 'failed' : 'not run',
    steps: steps.map((step) => ({ ...step, outcome: step.row === failure?.row ? 'failed' : 'not run' })),
    failures: failure ? [failure] : [],
    remarks: [],
    timeline: [],
    omitted: 0,
    began: '',
    simulatedMs: 0,
    realMs: 0,
  };
}

async function runIn(job: Job, onProgress?: (progress: Progress) => void, signal?: AbortSignal): Promise<RunResult> {
  const started = performance.now();
  const planned = job.plan.tests;
  const tests: TestResult[] = [];
  const [reachedNodes, reachedMappings] = [new Set<number>(), new Set<number>()];
  let opening: Extract<Report, { type: 'ready' | 'unusable' }> | undefined;
  const add = (test: TestResult): void => {
    tests.push(test);
    onProgress?.({ done: tests.length, total: planned.length, test });
  };
  const onReport = (report: Report): void => {
    if (report.type === 'ready' || report.type === 'unusable') opening = report;
    if (report.type === 'ready') onProgress?.({ done: 0, total: planned.length });
    if (report.type !== 'test') return;
    for (const index of report.reached.nodes) reachedNodes.add(index);
    for (const index of report.reached.mappings) reachedMappings.add(index);
    if (opening?.type === 'ready') {
      opening.facts.files.push(...report.files);
      opening.facts.warnings.push(...report.warnings);
    }
    add(report.result);
  };
  const breakdown = await supervise(job, onReport, signal);
  if (signal?.aborted) throw new GeviError('CANCELLED', TEXTS.cancelled());
  if (opening?.type === 'unusable') throw new Unusable(opening.problems);
  if (!opening) throw new Unusable([TEXTS.didNotStart().and(breakdown)]);

  const { facts, nodes, mappings } = opening;
  const interrupted = planned[tests.length];
  if (breakdown && interrupted) {
    const { row, node: index = -1 } = readWhereabouts(job.scratch);
    const step = interrupted.steps.find((each) => each.row === row) ?? interrupted.steps[0];
    const node = nodes[index];
    const problem = breakdown.and(node && FAILURES.lastNode({ name: node.name }));
    add(unfinished(interrupted, { row: step?.row ?? 0, problem, nodes: node ? [node] : [] }));
  }
  for (const test of planned.slice(tests.length)) tests.push(unfinished(test));
  return {
    ...facts,
    passed: tests.length > 0 && tests.every(({ outcome }) => outcome === 'passed'),
    tests,
    nodes: { total: nodes.length, unreached: nodes.filter((_, index) => !reachedNodes.has(index)) },
    mappings: { total: mappings.length, unreached: mappings.filter((_, index) => !reachedMappings.has(index)) },
    realMs: Math.round(performance.now() - started),
  };
}

/** Throws `Unusable` if the plan or the flows have mistakes, and `CANCELLED` after an abort. */
export async function runPlan(
  request: RunRequest,
  onProgress?: (progress: Progress) => void,
  signal?: AbortSignal,
): Promise<RunResult> {
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'gevi-test-')));
  try {
    return await runIn(
      { ...request, userDir: request.userDir && resolve(request.userDir), scratch },
      onProgress,
      signal,
    );
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
