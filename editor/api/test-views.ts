// The routes of the sidebar's Tests panel, and of "Save as test".
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import type { Request } from 'express';
import type { NodeAPI } from 'node-red';
import { z } from 'zod';
import { outputFolder } from '../../host/folder';
import { GeviError } from '../../src/common/errors';
import { joined, LANGUAGES } from '../../src/common/messages';
import { maskWithin } from '../../src/common/secrets';
import { TEXTS as COMMON, SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { testFromLog } from '../../src/testing/generate/from-log';
import { readPlan } from '../../src/testing/plan/read-plan';
import { writePlan } from '../../src/testing/plan/write-plan';
import { junitOf } from '../../src/testing/protocol/junit';
import { protocolPage } from '../../src/testing/protocol/page';
import { STEP_TEXTS, TEXTS as PROTOCOL } from '../../src/testing/protocol/texts';
import { detailOf, elapsed, reachOf, verdictOf } from '../../src/testing/protocol/wording';
import type { Failure, RunResult } from '../../src/testing/result';
import { TEXTS as TESTING } from '../../src/testing/texts';
import { readBody } from './read-body';
import { runWith, startRun } from './test-runs';
import type { RunState, RunView, SavedTest, TestView, TimelineLine } from './test-types';
import { TEXTS } from './texts';

const PROBLEMS_SHOWN = 100;
const MOST_LOG_LINES = 1000;

interface RunSettings {
  userDir?: string;
  settingsFile?: string;
  flowFilePretty?: boolean;
}

const fileName = z.string().max(255);
/** The body has the plan and then the setup. */
const startSchema = z.object({
  flows: z.array(z.unknown()),
  plan: z.object({ name: fileName, size: z.int().min(0) }),
  setup: z.object({ name: fileName, server: z.string().optional() }).optional(),
});
const runSchema = z.object({ id: z.string() });
const stretchSchema = z.object({
  name: z.string().trim().min(1).max(255),
  format: z.enum(['csv', 'xlsx']),
  server: z.string().max(1000),
  expectsNothingElse: z.boolean(),
  lines: z
    .array(
      z.object({
        seq: z.int(),
        time: z.number().min(0).max(Date.UTC(9999, 0)).transform(Math.round),
        text: z.string(),
        own: z.boolean(),
        isListed: z.boolean(),
        use: z.enum(['hear', 'expect', 'skip']),
      }),
    )
    .max(MOST_LOG_LINES),
});

const read = <T>(schema: z.ZodType<T>, body: unknown): T => validate(schema, body, 'BAD_INPUT', SUBJECTS.request());

/** The folder of the Node-RED that has loaded us. */
function ownNodeRed(): string | undefined {
  const main = Object.keys(createRequire(__filename).cache).find((path) =>
    /[\\/]node-red[\\/]lib[\\/]red\.js$/.test(path),
  );
  return main && dirname(dirname(main));
}

async function start(request: Request, editorGone: AbortSignal, RED: NodeAPI): Promise<{ id: string }> {
  const { json, file } = await readBody(request);
  const { flows, setup, plan: given } = read(startSchema, json);
  const { plan, warnings } = readPlan(file.subarray(0, given.size), given.name);
  const { userDir, settingsFile, flowFilePretty } = RED.settings as RunSettings;
  // As Node-RED saves them, so that the protocol's hash is that of the flow file after a deploy.
  const bytes = Buffer.from(JSON.stringify(flows, null, flowFilePretty ? 4 : undefined));
  editorGone.throwIfAborted();
  const { id } = await startRun(
    {
      plan,
      flows: { name: 'Node-RED Editor', bytes },
      setup: setup && { name: setup.name, bytes: file.subarray(given.size) },
      server: setup?.server,
      userDir,
      settingsFile: settingsFile && resolve(settingsFile),
      workingDir: outputFolder(RED),
      nodeRed: ownNodeRed(),
    },
    warnings,
  );
  return { id };
}

const withRows = (findings: Failure[]): TestView['failures'] =>
  findings.map(({ row, problem, nodes }) => ({ problem: problem.at(COMMON.row({ row })), nodes }));

function viewOf(result: RunResult): RunView {
  return {
    passed: result.passed,
    verdict: verdictOf(result),
    reach: reachOf(result),
    warnings: result.warnings,
    tests: result.tests.map(({ name, outcome, failures, remarks }) => ({
      name,
      outcome,
      failures: withRows(failures),
      remarks: withRows(remarks),
    })),
    replaced: result.replaced,
    unreached: result.nodes.unreached,
    unfired: result.mappings.unreached.map(({ id, caption, setup }) => `${setup}: ${id} ${maskWithin(caption)}`),
  };
}

async function state({ body }: Request, editorGone: AbortSignal): Promise<RunState> {
  const run = runWith(read(runSchema, body).id);
  await run.poll(editorGone);
  const { outcome, progress } = run;
  if (!outcome) return { phase: 'running', ...progress };
  if (outcome === 'cancelled') return { phase: 'cancelled' };
  if ('result' in outcome) return { phase: 'finished', result: viewOf(outcome.result) };
  const count = outcome.problems.length - PROBLEMS_SHOWN;
  const more = count > 0 ? [TESTING.moreProblems({ count })] : [];
  return { phase: 'unusable', problems: [...outcome.problems.slice(0, PROBLEMS_SHOWN), ...more] };
}

function resultOf(id: string): RunResult {
  const { outcome } = runWith(id);
  if (typeof outcome === 'object' && 'result' in outcome) return outcome.result;
  throw new GeviError('NOT_FOUND', TEXTS.runHasNoResult());
}

function timeline({ body }: Request): TimelineLine[] {
  const { id, test: index } = read(runSchema.extend({ test: z.int().min(0) }), body);
  const test = resultOf(id).tests[index];
  if (!test) throw new GeviError('NOT_FOUND', TEXTS.runHasNoResult());
  const lines = test.timeline.map((happening): TimelineLine => {
    const { ms, kind, where, step, node } = happening;
    const label = kind === 'step' ? step && STEP_TEXTS[step.kind]() : PROTOCOL[kind]();
    const text = joined([label, where, detailOf(happening)], ' ');
    const isFailed = test.failures.some(({ row }) => row === step?.row);
    return { time: elapsed(ms), text: step ? text.at(COMMON.row({ row: step.row })) : text, node, isFailed };
  });
  const omitted = { time: '', text: PROTOCOL.omitted({ count: test.omitted }), isFailed: false };
  return test.omitted > 0 ? [...lines, omitted] : lines;
}

function protocol({ body }: Request): { text: string } {
  const { id, form } = read(runSchema.extend({ form: z.enum([...LANGUAGES, 'junit']) }), body);
  return { text: form === 'junit' ? junitOf(resultOf(id)) : protocolPage(resultOf(id), form) };
}

export const TEST_ROUTES: Record<string, (request: Request, editorGone: AbortSignal, RED: NodeAPI) => unknown> = {
  start,
  state,
  timeline,
  protocol,
  cancel: ({ body }) => runWith(read(runSchema, body).id).cancel(),
};

export function saveAsTest({ body }: Request): SavedTest {
  const { name, format, ...stretch } = read(stretchSchema, body);
  const { rows, warnings } = testFromLog(stretch);
  return { warnings, file: writePlan([{ name, rows }], format).toString('base64') };
}
