import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { LANGUAGES, type Phrase } from '../../common/messages';
import { choice } from '../../common/validation';
import { readPlan } from '../../testing/plan/read-plan';
import type { Plan } from '../../testing/plan/types';
import { junitOf, unusableJunit } from '../../testing/protocol/junit';
import { protocolPage, unusablePage } from '../../testing/protocol/page';
import { summaryText, testText } from '../../testing/protocol/terminal';
import type { RunResult } from '../../testing/result';
import type { InputFile, RunRequest } from '../../testing/run/request';
import { runPlan } from '../../testing/run/run-plan';
import { TEXTS } from '../../testing/texts';
import { Unusable } from '../../testing/unusable';
import {
  EXIT,
  inputFile,
  outputFile,
  plain,
  readOptions,
  textOption,
  untilStopped,
  without,
  type Command,
  type ExitCode,
  type OptionValues,
  type Value,
} from '../command';
import { refuseFileClashes } from '../file-clashes';
import { encodingOf, readInput, STANDARD_STREAM, writeDocument } from '../files';
import { print, tell, warn } from '../output';

const MISTAKES_SHOWN = 100;

/** A run may read any of its files, such as the flows or the settings. Only an earlier protocol may be replaced. */
const FOLDER: Value = {
  ...inputFile('DIR'),
  paths: (folder) =>
    readdirSync(folder).flatMap((name) => (/\.(?!(html?|xml|txt)$)\w+$/i.test(name) ? join(folder, name) : [])),
};

async function fileOf(options: OptionValues, option: string, maxBytes: number): Promise<InputFile | undefined> {
  const name = textOption(options, option);
  return name === undefined ? undefined : { name, bytes: await readInput(name, maxBytes) };
}

/** Flows usually lie in their user folder. A setup that is named alone runs alone. */
function userDirOf(options: OptionValues): string | undefined {
  const flows = textOption(options, 'flows');
  const usual = options.setup === undefined ? join(homedir(), '.node-red') : undefined;
  return (
    textOption(options, 'user-dir') ?? (flows === undefined ? usual : flows === STANDARD_STREAM ? '.' : dirname(flows))
  );
}

async function requestOf(plan: Plan, options: OptionValues): Promise<RunRequest> {
  return {
    plan,
    flows: await fileOf(options, 'flows', LIMITS.jsonBytes),
    setup: await fileOf(options, 'setup', LIMITS.setBytes),
    userDir: userDirOf(options),
    nodeRed: textOption(options, 'node-red'),
    server: textOption(options, 'server'),
    catalog: textOption(options, 'catalog'),
    inventory: textOption(options, 'inventory'),
    encoding: encodingOf(options),
  };
}

async function test(path: string, options: OptionValues, say: (text: string) => void): Promise<RunResult> {
  const stop = new AbortController();
  const { plan, warnings } = readPlan(await readInput(path, LIMITS.csvBytes), path, encodingOf(options));
  warn(warnings);
  const request = await requestOf(plan, options);
  void untilStopped().then(() => stop.abort());
  const result = await runPlan(request, (progress) => progress.test && say(testText(progress.test)), stop.signal);
  warn(result.warnings);
  say(summaryText(result));
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

function problemsOf(error: GeviError): Phrase[] {
  const problems = error instanceof Unusable ? error.problems : [error.problem];
  const more = problems.length - MISTAKES_SHOWN;
  return [...problems.slice(0, MISTAKES_SHOWN), ...(more > 0 ? [TEXTS.moreProblems({ count: more })] : [])];
}

async function run(path: string, options: OptionValues): Promise<ExitCode> {
  const { language } = readOptions({ language: choice(LANGUAGES).default('en') }, options);
  refuseFileClashes(testPlan, [path], { ...options, 'user-dir': userDirOf(options) });
  const [page, junit] = [textOption(options, 'output'), textOption(options, 'junit')];
  const write = async (pageOf: () => string, xmlOf: () => string): Promise<void> => {
    if (page !== undefined) await writeDocument(page, Buffer.from(pageOf()));
    if (junit !== undefined) await writeDocument(junit, Buffer.from(xmlOf()));
  };
  const result = await test(path, options, [page, junit].includes(STANDARD_STREAM) ? tell : print).catch(
    (error: unknown) => {
      if (error instanceof GeviError) return problemsOf(error);
      throw error;
    },
  );
  if (!Array.isArray(result)) {
    await write(
      () => protocolPage(result, language),
      () => junitOf(result),
    );
    return result.passed ? EXIT.ok : EXIT.finding;
  }
  for (const problem of result) tell(problem);
  // The files of an earlier run must not pass for this one's.
  await write(
    () => unusablePage(path, result, language),
    () => unusableJunit(path, result),
  );
  return EXIT.usage;
}

const testPlan: Command = {
  name: 'test',
  args: [inputFile('PLAN')],
  summary: 'Run a test plan against flows or a setup, on simulated servers; exit 1 if a test fails, 2 if none can run',
  readsText: true,
  options: {
    flows: { value: inputFile('FLOWS'), help: 'the flows to test (default: those of the user folder)' },
    setup: {
      value: inputFile(),
      help: 'a .set whose mappings the simulated GeViSoft runs; alone, it is tested without flows',
    },
    'user-dir': {
      value: FOLDER,
      help: "Node-RED's user folder, which is only read (default: that of FLOWS, or ~/.node-red)",
    },
    'node-red': {
      value: FOLDER,
      unused: (options) => options.setup !== undefined && without('flows', 'user-dir')(options),
      help: 'the folder of the package node-red (default: beside the pack, or the global one)',
    },
    server: { value: plain('NAME'), help: 'the server that an empty "where" means, and that runs the setup' },
    catalog: {
      value: inputFile(),
      unused: without('setup'),
      help: "the site's action catalog, where no server node names it",
    },
    inventory: {
      value: inputFile(),
      unused: without('setup'),
      help: 'names of the devices, for servers that have no node',
    },
    output: { value: outputFile('HTML'), short: 'o', help: 'the protocol to write, a page to print and sign' },
    language: { value: plain('L'), unused: without('output'), help: 'of the protocol: en (default) or de' },
    junit: { value: outputFile('XML'), help: 'the results in JUnit form, for CI' },
  },
  run: ([path = ''], options) => run(path, options),
};

export const commands = [testPlan];
