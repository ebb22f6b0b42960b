import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { GeviError } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { inWords } from '../../common/messages';
import { plural } from '../../common/wording';
import { readPlan } from '../../testing/plan/read-plan';
import type { RunResult } from '../../testing/result';
import type { InputFile, RunRequest } from '../../testing/run/request';
import { runPlan, type Progress } from '../../testing/run/run-plan';
import { Unusable } from '../../testing/unusable';
import { EXIT, inputFile, plain, textOption, untilStopped, without, type Command, type OptionValues } from '../command';
import { encodingOf, readInput, STANDARD_STREAM } from '../files';
import { print, tell, warn } from '../output';

const MISTAKES_SHOWN = 100;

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

async function requestOf(path: string, options: OptionValues): Promise<RunRequest> {
  const encoding = encodingOf(options);
  const { plan, warnings } = readPlan(await readInput(path, LIMITS.csvBytes), path, encoding);
  warn(warnings);
  return {
    plan,
    flows: await fileOf(options, 'flows', LIMITS.jsonBytes),
    setup: await fileOf(options, 'setup', LIMITS.setBytes),
    userDir: userDirOf(options),
    nodeRed: textOption(options, 'node-red'),
    server: textOption(options, 'server'),
    catalog: textOption(options, 'catalog'),
    inventory: textOption(options, 'inventory'),
    encoding,
  };
}

function showProgress({ test }: Progress): void {
  if (!test) return;
  print(`${test.outcome}  ${test.name}`);
  for (const { row, problem } of test.failures) print(`  row ${row}: ${inWords(problem)}`);
}

async function test(path: string, options: OptionValues): Promise<RunResult> {
  const stop = new AbortController();
  const request = await requestOf(path, options);
  void untilStopped().then(() => stop.abort());
  const result = await runPlan(request, showProgress, stop.signal);
  warn(result.warnings);
  return result;
}

function explain(error: GeviError): void {
  const problems = error instanceof Unusable ? error.problems : [error.problem];
  for (const problem of problems.slice(0, MISTAKES_SHOWN)) tell(problem);
  if (problems.length > MISTAKES_SHOWN) tell(`And ${plural(problems.length - MISTAKES_SHOWN, 'more mistake')}.`);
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
      value: inputFile('DIR'),
      help: "Node-RED's user folder, which is only read (default: that of FLOWS, or ~/.node-red)",
    },
    'node-red': {
      value: inputFile('DIR'),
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
  },
  async run([path = ''], options) {
    try {
      return (await test(path, options)).passed ? EXIT.ok : EXIT.finding;
    } catch (error) {
      if (!(error instanceof GeviError)) throw error;
      explain(error);
      return EXIT.usage;
    }
  },
};

export const commands = [testPlan];
