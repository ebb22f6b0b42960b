import { basename } from 'node:path';
import type { Catalog } from '../../actions/catalog';
import { within } from '../../common/errors';
import { inWords, LANGUAGES, worded } from '../../common/messages';
import { choice } from '../../common/validation';
import { excerpt, plural, someOf } from '../../common/wording';
import { checkMappings } from '../../mappings/check';
import { exportToFile } from '../../mappings/flows/from-flows';
import { movedMappingsOf } from '../../mappings/flows/moved';
import { runningIn, type Running } from '../../mappings/flows/places';
import type { ListedMapping } from '../../mappings/listed';
import { listed } from '../../mappings/overview';
import { mappingReport } from '../../mappings/report/report';
import type { Folder } from '../../setup/tree';
import { maskMapping, type Mapping } from '../../setup/views/mappings';
import {
  EXIT,
  inputFile,
  outputFile,
  plain,
  readOptions,
  textOption,
  type Command,
  type OptionValues,
} from '../command';
import { catalogOf, deviceNamesOf, nameOf, readJson, readSetup, writeDocument } from '../files';
import { CATALOG_OPTION, INVENTORY_OPTION, JSON_OPTION } from '../options';
import { printJson, printLines, tell } from '../output';

function linesOf({ id, caption, input, outputs }: ListedMapping): string[] {
  return [
    `${String(id).padStart(4)}  ${excerpt(caption, 200)}`,
    `      when ${excerpt(input, 400)}`,
    ...outputs.map((output) => `      do   ${excerpt(output, 400)}`),
  ];
}

const list: Command = {
  name: 'mappings list',
  args: [inputFile()],
  summary: "List a .set file's action mappings",
  printsResult: true,
  readsText: true,
  options: {
    json: JSON_OPTION,
    catalog: CATALOG_OPTION,
    inventory: { ...INVENTORY_OPTION, unused: ({ json }) => json === true && 'with --json' },
  },
  async run([file = ''], options) {
    const [catalog, names] = [catalogOf(options), deviceNamesOf(options)];
    const mappings = (await readSetup(file, options)).mappings().map(maskMapping);
    if (options.json) printJson(worded(mappings));
    else if (mappings.length === 0) tell('The file has no mappings.');
    else await printLines(mappings.flatMap((mapping) => linesOf(listed(mapping, names, catalog))));
    return EXIT.ok;
  },
};

const check: Command = {
  name: 'mappings check',
  args: [inputFile()],
  summary: 'Look for mistakes in the mappings; exit 1 on an error',
  printsResult: true,
  readsText: true,
  options: { json: JSON_OPTION, catalog: CATALOG_OPTION },
  async run([file = ''], options) {
    const findings = checkMappings((await readSetup(file, options)).file().setup.root, catalogOf(options));
    const errors = findings.filter(({ level }) => level === 'error').length;
    if (options.json) printJson(worded(findings));
    else
      await printLines(
        findings.map(
          ({ level, ids, message }) =>
            `${level}: mapping${ids.length > 1 ? 's' : ''} ${inWords(someOf(ids))}: ${inWords(message)}`,
        ),
      );
    tell(`${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}.`);
    return errors > 0 ? EXIT.finding : EXIT.ok;
  },
};

async function movedIn(
  file: string,
  root: Folder,
  catalog: Catalog,
  options: OptionValues,
): Promise<{ moved: Mapping[]; running: Running }> {
  const flows = await readJson(file, options);
  const run = within(nameOf(file), () => exportToFile(flows, root, catalog));
  const moved = movedMappingsOf(run);
  if (moved.length === 0) tell('These flows hold no mapping that was moved out of this file.');
  return { moved, running: runningIn(run) };
}

const report: Command = {
  name: 'mappings report',
  args: [inputFile()],
  summary: 'Write the mappings as one printable page',
  readsText: true,
  options: {
    output: { value: outputFile('HTML'), short: 'o', required: true, help: 'the page to write' },
    flows: { value: inputFile('FLOWS'), help: 'exported flows, for the mappings that were moved to Node-RED' },
    language: { value: plain('L'), help: 'en (default) or de' },
    inventory: INVENTORY_OPTION,
    catalog: CATALOG_OPTION,
  },
  async run([file = ''], options) {
    const { language } = readOptions({ language: choice(LANGUAGES).default('en') }, options);
    const [snapshot, catalog] = [await readSetup(file, options), catalogOf(options)];
    const { root } = snapshot.file().setup;
    const flowsFile = textOption(options, 'flows');
    const beyond = flowsFile === undefined ? {} : await movedIn(flowsFile, root, catalog, options);
    const page = mappingReport(root, {
      title: basename(inWords(nameOf(file))),
      catalog,
      language,
      ...beyond,
      revision: snapshot.revision,
      nameOf: deviceNamesOf(options),
    });
    await writeDocument(textOption(options, 'output') ?? '', Buffer.from(page));
    return EXIT.ok;
  },
};

export const commands = [list, check, report];
