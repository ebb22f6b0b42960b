import { basename, resolve } from 'node:path';
import { z } from 'zod';
import type { Catalog } from '../../actions/catalog';
import { GeviError, within } from '../../common/errors';
import { issue } from '../../common/issues';
import { asciiJson } from '../../common/json';
import { inWords } from '../../common/messages';
import { isRecord } from '../../common/records';
import { numberListSchema } from '../../common/number-list';
import { numeric } from '../../common/validation';
import { someOf } from '../../common/wording';
import { hostSchema, portSchema } from '../../links/address';
import { BaseMappings } from '../../mappings/base-mappings';
import type { Export } from '../../mappings/flows/export';
import { applyPatch, type FlowNode } from '../../mappings/flows/flow-patch';
import { exportToFile } from '../../mappings/flows/from-flows';
import { MANY_NODES, USUAL_DEPLOY_LIMIT } from '../../mappings/flows/import-size';
import { moveSteps, planMove } from '../../mappings/flows/moved';
import { stampAfterExport } from '../../mappings/flows/restamp';
import { mappingsToFlows, type Imported, type ImportOptions } from '../../mappings/flows/to-flows';
import { HISTORY_TEXTS } from '../../mappings/history/texts';
import { searchIn } from '../../mappings/listed';
import { listed } from '../../mappings/overview';
import type { Plan } from '../../mappings/plan';
import type { Reviewed } from '../../mappings/review';
import type { Folder } from '../../setup/tree';
import type { Mapping } from '../../setup/views/mappings';
import { applyPlan, PLAN_OPTIONS } from '../apply-plan';
import {
  BASE_FILE,
  EXIT,
  inputFile,
  LIST,
  outputFile,
  plain,
  readOptions,
  textOption,
  UsageError,
  without,
  type Command,
  type OptionValues,
} from '../command';
import { catalogOf, deviceNamesOf, nameOf, readJson, readSetup, STANDARD_STREAM, writeDocument } from '../files';
import { BASE_OPTION, CATALOG_OPTION, inDryRun, INVENTORY_OPTION, splitAddress } from '../options';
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
  const [names, catalog] = [deviceNamesOf(options), catalogOf(options)];
  const candidates = mappings
    .filter(({ id }) => wanted?.has(id) ?? true)
    .map((mapping) => listed(mapping, names, catalog));
  const found = searchIn(candidates)(find ?? '').map(({ id }) => id);
  if (found.length === 0) throw new GeviError('NOT_FOUND', TEXTS.noMappingFound());
  return found;
}

function sizeWarnings(nodes: number, bytes: number): string[] {
  const advice = 'Choose some mappings with --id or --find, or use a sheet.';
  if (bytes > USUAL_DEPLOY_LIMIT) return [`These flows pass the 5 MB that Node-RED deploys by default. ${advice}`];
  return nodes > MANY_NODES ? [`Importing ${nodes} nodes freezes the editor for a while. ${advice}`] : [];
}

const HOST_OPTION = { value: plain('HOST[:PORT]'), help: "the GeViSoft's address (default 127.0.0.1)" };

function importOptionsOf(file: string, options: OptionValues): ImportOptions {
  const catalogFile = textOption(options, 'catalog');
  return {
    catalog: catalogOf(options),
    catalogFile: catalogFile && resolve(catalogFile),
    file: basename(file),
    ...readOptions(
      {
        host: z.union([z.string().regex(/^\$\{\w+\}$/), hostSchema], EXPECTED_ADDRESS),
        port: numeric(portSchema.optional()),
      },
      splitAddress(textOption(options, 'host') ?? '127.0.0.1'),
    ),
  };
}

function jsonOf(flows: FlowNode[]): Buffer {
  return Buffer.from(asciiJson(`[\n${flows.map((node) => JSON.stringify(node)).join(',\n')}\n]\n`));
}

/** The review goes to the standard output, so the flows cannot. */
function flowsOutOf(options: OptionValues): string | undefined {
  const path = textOption(options, 'flows-out');
  if (path === STANDARD_STREAM) throw new UsageError(TEXTS.needsFlowsFile());
  return path;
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
    host: HOST_OPTION,
    catalog: CATALOG_OPTION,
    inventory: { ...INVENTORY_OPTION, unused: without('find') },
  },
  async run([file = ''], options) {
    const snapshot = await readSetup(file, options);
    const { flows, warnings } = mappingsToFlows(snapshot.file().setup.root, {
      ...importOptionsOf(file, options),
      run: options.run === true,
      ids: chosenIds(snapshot.mappings(), options),
    });
    const json = jsonOf(flows);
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
    'flows-out': {
      value: outputFile('FLOWS'),
      unused: inDryRun,
      help: 'write the flows too, stamped with the new file, to go on from',
    },
    tabs: { value: LIST, help: 'further tabs to add mappings from, by name or id, with commas between them' },
    'as-import': { help: 'take copied tabs whose original is absent for the import itself' },
    partial: { help: 'write what can be expressed, and leave the other mappings as they are' },
  },
  async run([file = ''], options) {
    const flows = await readJson(file, options);
    const choices = { tabs: textOption(options, 'tabs')?.split(','), asImport: options['as-import'] === true };
    const base = textOption(options, 'base') ?? '';
    const flowsOut = flowsOutOf(options);
    let run: Export | undefined;
    const advice = (): string => {
      if (run?.plan.needsAsImport) return 'Add --as-import if it is the import, or choose it with --tabs.';
      if (!run?.plan.isRefused) return 'Correct these, or add --partial to write the rest.';
      return run.plan.needsTabs ? 'Tabs are chosen with --tabs.' : '';
    };
    // Flows that are stamped with a file that was never written would have lost their edits.
    const writeAfter = async (result: Reviewed): Promise<void> => {
      if (!run || flowsOut === undefined) return;
      const nodes = (isRecord(flows) ? flows.flows : flows) as FlowNode[];
      const stamped = applyPatch(nodes, stampAfterExport(run, result, basename(textOption(options, 'output') ?? '')));
      await writeDocument(
        flowsOut,
        isRecord(flows) ? Buffer.from(asciiJson(JSON.stringify({ ...flows, flows: stamped }))) : jsonOf(stamped),
      );
    };
    return applyPlan(
      base,
      options,
      (root, catalog) => (run = within(nameOf(file), () => exportToFile(flows, root, catalog, choices))).plan,
      { label: 'Cannot export', advice, writeAfter },
    );
  },
};

const move: Command = {
  name: 'mappings move',
  args: [BASE_FILE],
  summary: 'Take mappings out of a .set file, and write flows that run them',
  readsText: true,
  options: {
    id: { value: LIST, required: true, help: 'the mappings to move, such as 1,2,10-20' },
    ...PLAN_OPTIONS,
    'flows-out': {
      value: outputFile('FLOWS'),
      required: true,
      requiredUnless: 'dry-run',
      unused: inDryRun,
      help: 'the flows to write',
    },
    host: HOST_OPTION,
  },
  async run([file = ''], options) {
    const [flowsOut = '', importOptions] = [flowsOutOf(options), importOptionsOf(file, options)];
    let moved: Imported = { flows: [], warnings: [] };
    const plan = (root: Folder, catalog: Catalog): Plan => {
      const base = new BaseMappings(root, catalog);
      const ids = chosenIds(base.mappings, options);
      const chosen = new Set(ids);
      moved = mappingsToFlows(root, { ...importOptions, ids, moved: true });
      warn(moved.warnings);
      return planMove(
        base,
        base.all.filter(({ mapping }) => chosen.has(mapping.id)),
      );
    };
    // The flows come first, so that no failure leaves the mappings in neither file.
    const exit = await applyPlan(file, options, plan, {
      writeBefore: () => writeDocument(flowsOut, jsonOf(moved.flows)),
    });
    if (exit === EXIT.ok) {
      tell(`Import ${flowsOut || 'the flows'} into Node-RED. Then:`);
      moveSteps().forEach((step, at) => tell(`${at + 1}. ${inWords(step)}`));
      warn([HISTORY_TEXTS.moveGap()]);
    }
    return exit;
  },
};

export const commands = [toFlows, fromFlows, move];
