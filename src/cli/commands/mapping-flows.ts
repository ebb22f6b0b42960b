import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { GeviError, within } from '../../common/errors';
import { issue } from '../../common/issues';
import { asciiJson } from '../../common/json';
import { numberListSchema } from '../../common/number-list';
import { numeric } from '../../common/validation';
import { someOf } from '../../common/wording';
import { hostSchema, portSchema } from '../../links/address';
import type { ExportPlan } from '../../mappings/flows/export';
import { planExport } from '../../mappings/flows/from-flows';
import { MANY_NODES, USUAL_DEPLOY_LIMIT } from '../../mappings/flows/import-size';
import { mappingsToFlows } from '../../mappings/flows/to-flows';
import { searchIn } from '../../mappings/listed';
import { listed } from '../../mappings/overview';
import type { Mapping } from '../../setup/views/mappings';
import { applyPlan, PLAN_OPTIONS } from '../apply-plan';
import {
  EXIT,
  inputFile,
  LIST,
  outputFile,
  plain,
  readOptions,
  textOption,
  without,
  type Command,
  type OptionValues,
} from '../command';
import { catalogOf, deviceNamesOf, nameOf, readJson, readSetup, STANDARD_STREAM, writeDocument } from '../files';
import { BASE_OPTION, CATALOG_OPTION, INVENTORY_OPTION, splitAddress } from '../options';
import { tell, warn } from '../output';
import { TEXTS } from '../texts';

const EXPECTED_ADDRESS = issue(TEXTS.expectedAddress());

/** Nothing where no option chooses. */
function chosenIds(mappings: Mapping[], options: OptionValues): number[] | undefined {
  const { id: ids, find } = readOptions({ id: numberListSchema.optional(), find: z.string().optional() }, options);
  if (!ids && find === undefined) return undefined;
  const [present, wanted] = [new Set(mappings.map(({ id }) => id)), ids && new Set(ids)];
  const unknown = ids?.filter((id) => !present.has(id)) ?? [];
  if (unknown.length > 0) throw new GeviError('NOT_FOUND', TEXTS.noMapping({ ids: someOf(unknown) }));
  const names = deviceNamesOf(options);
  const candidates = mappings.filter(({ id }) => wanted?.has(id) ?? true).map((mapping) => listed(mapping, names));
  const found = searchIn(candidates)(find ?? '').map(({ id }) => id);
  if (found.length === 0) throw new GeviError('NOT_FOUND', TEXTS.noMappingFound());
  return found;
}

function sizeWarnings(nodes: number, bytes: number): string[] {
  const advice = 'Choose some mappings with --id or --find, or use a sheet.';
  if (bytes > USUAL_DEPLOY_LIMIT) return [`These flows pass the 5 MB that Node-RED deploys by default. ${advice}`];
  return nodes > MANY_NODES ? [`Importing ${nodes} nodes freezes the editor for a while. ${advice}`] : [];
}

const toFlows: Command = {
  name: 'mappings to-flows',
  args: [inputFile()],
  summary: 'Print the mappings as flows to import into Node-RED',
  readsText: true,
  options: {
    id: { value: LIST, help: 'only these mappings, such as 1,2,10-20' },
    find: { value: plain('TEXT'), help: 'only the mappings that hold all of these words' },
    output: { value: outputFile(), short: 'o', help: 'the file to write' },
    run: { help: 'flows that send their outputs; by default they only mirror the server' },
    host: { value: plain('HOST[:PORT]'), help: "the GeViSoft's address (default 127.0.0.1)" },
    catalog: CATALOG_OPTION,
    inventory: { ...INVENTORY_OPTION, unused: without('find') },
  },
  async run([file = ''], options) {
    const snapshot = await readSetup(file, options);
    const catalogFile = textOption(options, 'catalog');
    const { flows, warnings } = mappingsToFlows(snapshot.file().setup.root, {
      catalog: catalogOf(options),
      catalogFile: catalogFile && resolve(catalogFile),
      ...readOptions(
        {
          host: z.union([z.string().regex(/^\$\{\w+\}$/), hostSchema], EXPECTED_ADDRESS),
          port: numeric(portSchema.optional()),
        },
        splitAddress(textOption(options, 'host') ?? '127.0.0.1'),
      ),
      run: options.run === true,
      ids: chosenIds(snapshot.mappings(), options),
      file: basename(file),
    });
    const json = Buffer.from(asciiJson(`[\n${flows.map((node) => JSON.stringify(node)).join(',\n')}\n]\n`));
    await writeDocument(textOption(options, 'output') ?? STANDARD_STREAM, json);
    warn([...warnings, ...sizeWarnings(flows.length, json.length)]);
    if (options.run)
      tell('These flows send their outputs. Remove the mappings from GeViSoft, or everything happens twice.');
    return EXIT.ok;
  },
};

const fromFlows: Command = {
  name: 'mappings from-flows',
  args: [inputFile('FLOWS')],
  summary: 'Carry the edits in exported flows back into a .set file',
  readsText: true,
  options: {
    base: BASE_OPTION,
    ...PLAN_OPTIONS,
    tabs: { value: LIST, help: 'further tabs to add mappings from, by name or id, with commas between them' },
    'as-import': { help: 'take copied tabs whose original is absent for the import itself' },
    partial: { help: 'write what can be expressed, and leave the other mappings as they are' },
  },
  async run([file = ''], options) {
    const flows = await readJson(file, options);
    const choices = { tabs: textOption(options, 'tabs')?.split(','), asImport: options['as-import'] === true };
    let plan: ExportPlan | undefined;
    const advice = (): string => {
      if (plan?.needsAsImport) return 'Add --as-import if it is the import, or choose it with --tabs.';
      if (!plan?.isRefused) return 'Correct these, or add --partial to write the rest.';
      return plan.needsTabs ? 'Tabs are chosen with --tabs.' : '';
    };
    return applyPlan(
      textOption(options, 'base') ?? '',
      options,
      (root, catalog) => (plan = within(nameOf(file), () => planExport(flows, root, catalog, choices))),
      { label: 'Cannot export', advice },
    );
  },
};

export const commands = [toFlows, fromFlows];
