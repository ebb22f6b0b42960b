import { extname } from 'node:path';
import { within } from '../../common/errors';
import { LIMITS } from '../../common/limits';
import { plural } from '../../common/wording';
import { BaseMappings } from '../../mappings/base-mappings';
import { planSheet } from '../../mappings/sheet/from-sheet';
import { readMappingSheet, writeMappingSheet } from '../../mappings/sheet/sheet-file';
import { applyPlan, PLAN_OPTIONS } from '../apply-plan';
import { EXIT, inputFile, outputFile, textOption, UsageError, type Command } from '../command';
import { catalogOf, encodingOf, nameOf, readInput, readSetup, STANDARD_STREAM, writeDocument } from '../files';
import { BASE_OPTION, CATALOG_OPTION } from '../options';
import { tell } from '../output';
import { TEXTS } from '../texts';

const toSheet: Command = {
  name: 'mappings to-sheet',
  args: [inputFile()],
  summary: 'Write the mappings as a spreadsheet, a row per output',
  readsText: true,
  options: {
    output: { value: outputFile('SHEET'), short: 'o', required: true, help: 'the .xlsx or .csv file to write' },
    catalog: CATALOG_OPTION,
  },
  async run([file = ''], options) {
    const output = textOption(options, 'output') ?? '';
    const format = output === STANDARD_STREAM ? 'csv' : extname(output).slice(1).toLowerCase();
    if (format !== 'csv' && format !== 'xlsx') throw new UsageError(TEXTS.needsSheetEnding());
    const base = new BaseMappings((await readSetup(file, options)).file().setup.root, catalogOf(options));
    await writeDocument(output, writeMappingSheet(base, format));
    tell(`${plural(base.all.length, 'mapping')} written.`);
    return EXIT.ok;
  },
};

const fromSheet: Command = {
  name: 'mappings from-sheet',
  args: [inputFile('SHEET')],
  summary: "Carry a spreadsheet's rows into a .set file",
  readsText: true,
  options: { base: BASE_OPTION, ...PLAN_OPTIONS, prune: { help: 'remove the mappings and outputs that have no row' } },
  async run([file = ''], options) {
    const bytes = await readInput(file, LIMITS.csvBytes);
    return applyPlan(textOption(options, 'base') ?? '', options, (root, catalog) =>
      within(nameOf(file), () =>
        planSheet(readMappingSheet(bytes, encodingOf(options)), root, catalog, { prune: options.prune === true }),
      ),
    );
  },
};

export const commands = [toSheet, fromSheet];
