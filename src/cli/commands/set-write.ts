import { readEdits } from '../../setup/edits/schema';
import { hasEntry, parsePath } from '../../setup/paths';
import { changeLine } from '../../setup/change-line';
import { EXIT, printLines, tell, type Command, type ExitCode, type OptionValues } from '../command';
import { readJson, storeAt, warn } from '../files';
import { CATALOG_OPTION, DRY_RUN_OPTION } from '../options';

async function applyTo(file: string, edits: unknown, options: OptionValues): Promise<ExitCode> {
  const dryRun = options['dry-run'] === true;
  const { changes, warnings } = await storeAt(file, options).edit(readEdits(edits), { dryRun });
  await printLines(changes.map(changeLine));
  warn(warnings);
  if (changes.length === 0) tell('Nothing changes.');
  else if (dryRun) tell('Dry run: nothing was written.');
  return EXIT.ok;
}

export const put: Command = {
  name: 'set put',
  args: ['FILE', 'PATH', 'VALUE'],
  summary: 'Change one value in place, keeping its type and a backup',
  options: {
    create: { help: 'add the entry if it is not there' },
    type: { value: 'T', help: 'of a new entry: bool, int32, int64 or string (default: by the look of VALUE)' },
    'dry-run': DRY_RUN_OPTION,
  },
  async run([file = '', path = '', text = ''], options) {
    const { type } = options;
    const create = options.create === true;
    const isNew = create && !hasEntry((await storeAt(file).read()).file().setup.root, parsePath(path));
    const looksTyped = isNew && type === undefined && /^(true|false|0|-?[1-9]\d{0,14})$/.test(text);
    const value: unknown = looksTyped ? JSON.parse(text) : text;
    return applyTo(file, { op: 'set', path, value, create, type }, options);
  },
};

export const edit: Command = {
  name: 'set edit',
  args: ['FILE', 'EDITS'],
  summary: 'Apply a JSON file of edits in place, all or nothing',
  options: { 'dry-run': DRY_RUN_OPTION, catalog: CATALOG_OPTION },
  async run([file = '', edits = ''], options) {
    return applyTo(file, await readJson(edits), options);
  },
};
