import { resolve } from 'node:path';
import { within } from '../../common/errors';
import { plural } from '../../common/wording';
import { planExport } from '../../mappings/flows/from-flows';
import { mappingsToFlows } from '../../mappings/flows/to-flows';
import { EXIT, print, printLines, tell, type Command } from '../command';
import { catalogOf, readJson, readSetup, textOption, warn, writeSetup } from '../files';
import { CATALOG_OPTION, OUTPUT_OPTION } from '../options';

export const toFlows: Command = {
  name: 'mappings to-flows',
  args: ['FILE'],
  summary: 'Print the mappings as flows to import into Node-RED',
  options: {
    run: { help: 'flows that send their outputs; by default they only mirror the server' },
    host: { value: 'HOST', help: "the GeViSoft's address (default 127.0.0.1)" },
    catalog: CATALOG_OPTION,
  },
  async run([file = ''], options) {
    const { root } = (await readSetup(file)).file().setup;
    const catalogFile = textOption(options, 'catalog');
    const { flows, warnings } = mappingsToFlows(root, {
      catalog: catalogOf(options),
      catalogFile: catalogFile && resolve(catalogFile),
      host: textOption(options, 'host'),
      run: options.run === true,
    });
    await printLines([
      '[',
      ...flows.map((node, index) => JSON.stringify(node) + (index < flows.length - 1 ? ',' : '')),
      ']',
    ]);
    warn(warnings);
    if (options.run)
      tell('These flows send their outputs. Remove the mappings from GeViSoft, or everything happens twice.');
    return EXIT.ok;
  },
};

export const fromFlows: Command = {
  name: 'mappings from-flows',
  args: ['FLOWS'],
  summary: 'Carry the edits in exported flows back into a .set file',
  options: {
    base: { value: 'FILE', required: true, help: 'the .set file to change' },
    output: OUTPUT_OPTION,
    partial: { help: 'write what can be expressed, and leave the other mappings as they are' },
    catalog: CATALOG_OPTION,
  },
  async run([file = ''], options) {
    const base = await readSetup(textOption(options, 'base') ?? '', options);
    const flows = await readJson(file);
    const { edits, summary, problems, warnings } = within(file, () =>
      planExport(flows, base.file().setup.root, catalogOf(options)),
    );
    for (const problem of problems) tell(`Cannot export: ${problem}`);
    warn(warnings);
    if (problems.length > 0 && !options.partial) {
      tell('Nothing was written. Correct these, export only the tabs with mappings, or add --partial.');
      return EXIT.finding;
    }
    const { result, bytes = base.file().bytes } = base.prepare(edits, {});
    await writeSetup(textOption(options, 'output') ?? '', bytes);
    warn(result.warnings);
    await printLines(summary);
    const count = (op: string): number => edits.filter((edit) => edit.op === `${op}-mapping`).length;
    const unchanged = base.mappings().length - count('update') - count('delete');
    print(
      `${count('create')} added, ${count('update')} changed, ${count('delete')} removed, ${plural(unchanged, 'mapping')} unchanged.`,
    );
    return problems.length > 0 ? EXIT.finding : EXIT.ok;
  },
};
