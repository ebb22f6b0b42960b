import { extname } from 'node:path';
import { GeviError, within } from '../../common/errors';
import { LANGUAGES } from '../../common/messages';
import { numberListSchema } from '../../common/number-list';
import { choice } from '../../common/validation';
import { plural, someOf } from '../../common/wording';
import type { Mapping } from '../../setup/views/mappings';
import { testsFromSetup } from '../../testing/generate/from-setup';
import { TEXTS as GENERATE_TEXTS } from '../../testing/generate/texts';
import { writePlan } from '../../testing/plan/write-plan';
import {
  EXIT,
  inputFile,
  LIST,
  outputFile,
  plain,
  readOptions,
  textOption,
  UsageError,
  type Command,
} from '../command';
import { catalogOf, nameOf, readSetup, STANDARD_STREAM, writeDocument } from '../files';
import { CATALOG_OPTION } from '../options';
import { tell, warn } from '../output';
import { TEXTS } from '../texts';

function withIds(mappings: Mapping[], ids: number[]): Mapping[] {
  const [wanted, present] = [new Set(ids), new Set(mappings.map(({ id }) => id))];
  const missing = ids.filter((id) => !present.has(id));
  if (missing.length > 0) throw new GeviError('NOT_FOUND', GENERATE_TEXTS.noSuchMappings({ ids: someOf(missing) }));
  return mappings.filter(({ id }) => wanted.has(id));
}

const toTests: Command = {
  name: 'mappings to-tests',
  args: [inputFile()],
  summary: 'Write a test plan of what the mappings do; exit 1 if it cannot check all of it',
  readsText: true,
  options: {
    output: { value: outputFile('PLAN'), short: 'o', required: true, help: 'the .xlsx or .csv file to write' },
    id: { value: LIST, help: 'only for these mappings' },
    language: { value: plain('L'), help: "of the tests' names: en (default) or de" },
    catalog: CATALOG_OPTION,
  },
  async run([file = ''], options) {
    const output = textOption(options, 'output') ?? '';
    const format = output === STANDARD_STREAM ? 'csv' : extname(output).slice(1).toLowerCase();
    if (format !== 'csv' && format !== 'xlsx') throw new UsageError(TEXTS.needsSheetEnding());
    const shape = { id: numberListSchema.optional(), language: choice(LANGUAGES).default('en') };
    const { id, language } = readOptions(shape, options);
    const [snapshot, catalog] = [await readSetup(file, options), catalogOf(options)];
    const [mappings, servers] = [snapshot.mappings(), snapshot.servers()];
    const { tests, gaps } = within(nameOf(file), () =>
      testsFromSetup({ mappings, servers }, { catalog, language, chosen: id && withIds(mappings, id) }),
    );
    await writeDocument(output, writePlan(tests, format));
    warn(gaps);
    tell(`${plural(tests.length, 'test')} written${gaps.length > 0 ? `, with ${plural(gaps.length, 'gap')}` : ''}.`);
    return gaps.length > 0 ? EXIT.finding : EXIT.ok;
  },
};

export const commands = [toTests];
