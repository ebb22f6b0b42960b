import { worded } from '../../common/messages';
import { changeLine } from '../../setup/change-line';
import { readEdits, type Edit } from '../../setup/edits/schema';
import { hasEntry, parsePath } from '../../setup/paths';
import type { EditResult } from '../../stores/setup-store';
import {
  BASE_FILE,
  EXIT,
  inputFile,
  outputFile,
  plain,
  textOption,
  type Command,
  type ExitCode,
  type Option,
  type OptionValues,
} from '../command';
import { readJson, readSetup, STANDARD_STREAM, storeAt, writeOutput } from '../files';
import { CATALOG_OPTION, DRY_RUN_OPTION, inDryRun } from '../options';
import { printLines, tell, warn } from '../output';

const OUTPUT_OPTION: Option = {
  value: outputFile(),
  short: 'o',
  unused: inDryRun,
  help: 'write the result here, and leave the file as it is',
};

async function editCopy(file: string, edits: Edit[], output: string, options: OptionValues): Promise<EditResult> {
  const snapshot = await readSetup(file, options);
  const { result, bytes = snapshot.file().bytes } = snapshot.prepare(edits, {});
  if (!options['dry-run']) await writeOutput(output, bytes);
  return result;
}

async function applyTo(file: string, given: unknown, options: OptionValues): Promise<ExitCode> {
  const [edits, output, dryRun] = [readEdits(given), textOption(options, 'output'), options['dry-run'] === true];
  const { changes, warnings } = await (output === undefined
    ? storeAt(file, options).edit(edits, { dryRun })
    : editCopy(file, edits, output, options));
  if (output === STANDARD_STREAM) for (const change of changes) tell(changeLine(change));
  else await printLines(worded(changes.map(changeLine)));
  warn(warnings);
  if (changes.length === 0) tell('Nothing changes.');
  else if (dryRun) tell('Dry run: nothing was written.');
  return EXIT.ok;
}

const put: Command = {
  name: 'set put',
  args: [BASE_FILE, plain('PATH'), plain('VALUE')],
  summary: 'Change one value in place, keeping its type and a backup',
  readsText: true,
  options: {
    create: { help: 'add the entry if it is not there' },
    type: { value: plain('T'), help: 'of a new entry: bool, int32, int64 or string (default: by the look of VALUE)' },
    'dry-run': DRY_RUN_OPTION,
    output: OUTPUT_OPTION,
  },
  async run([file = '', path = '', text = ''], options) {
    const { type } = options;
    const create = options.create === true;
    const isNew = create && !hasEntry((await storeAt(file, options).read()).file().setup.root, parsePath(path));
    const looksTyped = isNew && type === undefined && /^(true|false|0|-?[1-9]\d{0,14})$/.test(text);
    const value: unknown = looksTyped ? JSON.parse(text) : text;
    return applyTo(file, { op: 'set', path, value, create, type }, options);
  },
};

const edit: Command = {
  name: 'set edit',
  args: [BASE_FILE, inputFile('EDITS')],
  summary: 'Apply a JSON file of edits in place, all or nothing',
  readsText: true,
  options: { 'dry-run': DRY_RUN_OPTION, catalog: CATALOG_OPTION, output: OUTPUT_OPTION },
  async run([file = '', edits = ''], options) {
    return applyTo(file, await readJson(edits, options), options);
  },
};

export const commands = [put, edit];
