import { existsSync } from 'node:fs';
import { z } from 'zod';
import { productSchema, type EntrySpec } from '../../actions/catalog-schema';
import { PRODUCT_NAMES } from '../../actions/types';
import { asciiJson } from '../../common/json';
import { inWords } from '../../common/messages';
import { numeric } from '../../common/validation';
import { plural, quoted, someOf } from '../../common/wording';
import { learnLessons } from '../../mappings/learning/lessons';
import { provenCodes } from '../../mappings/learning/proven-codes';
import { withEntries } from '../../mappings/learning/site-entries';
import { proposedEntry, unknownCodes, type UnknownCode } from '../../mappings/learning/unknown-codes';
import { unpairedActions, type UnpairedAction } from '../../mappings/learning/unpaired';
import {
  BASE_FILE,
  EXIT,
  inputFile,
  LIST,
  plain,
  readOptions,
  textOption,
  UsageError,
  type Command,
  type Option,
  type OptionValues,
} from '../command';
import { catalogOf, readSetup } from '../files';
import { PRODUCT_OPTION } from '../options';
import { print, tell } from '../output';
import { TEXTS } from '../texts';

const CATALOG_SO_FAR: Option = {
  value: BASE_FILE,
  help: 'the catalog so far, by default the file of -o; its entries are kept',
};

/** Names that were written by hand cannot be learnt again. */
function withCatalogSoFar(options: OptionValues): OptionValues {
  const output = textOption(options, 'output') ?? '';
  return options.catalog === undefined && existsSync(output) ? { ...options, catalog: output } : options;
}

function printCatalog(entries: EntrySpec[]): void {
  print(asciiJson(`[${entries.map((entry) => `\n  ${JSON.stringify(entry)}`).join()}\n]`));
}

function unpairedLine({ product, name, params, open }: UnpairedAction): string {
  const ours = open.length > 0 ? `, where the catalog has ${open.join(', ')}` : '';
  return `Unpaired: ${PRODUCT_NAMES[product]}'s ${name} has ${inWords(someOf(params))}${ours}. Use gevi catalog teach.`;
}

function lineOf({ code, ids, params, proposal, disagreement }: UnknownCode): string {
  const subject = `code ${code} (${inWords(someOf(params))}) in ${plural(ids.length, 'mapping')}`;
  if (!proposal) return `Left out: ${subject}: ${inWords(disagreement ?? 'no caption names a known action')}.`;
  const { name, evidence, unplaced } = proposal;
  const doubt = unplaced.length > 0 ? ` The position of ${inWords(someOf(unplaced))} is not known.` : '';
  return `Inferred: ${subject} is ${name}. ${inWords(evidence)}${doubt}`;
}

const learn: Command = {
  name: 'catalog learn',
  args: [inputFile()],
  summary: "Make a catalog of the action codes that a .set file's mappings show",
  printsResult: true,
  readsText: true,
  options: {
    catalog: CATALOG_SO_FAR,
    proven: { help: 'leave the inferred names out' },
  },
  async run([file = ''], given) {
    const options = withCatalogSoFar(given);
    const [snapshot, catalog] = [await readSetup(file, options), catalogOf(options)];
    const { entries, disagreements } = provenCodes(snapshot.mappings(), catalog);
    const { root } = snapshot.file().setup;
    const unknown = unknownCodes(root, catalog);
    const inferred = options.proven ? [] : unknown.flatMap((each) => proposedEntry(each, catalog) ?? []);
    printCatalog(withEntries(catalog.siteEntries, [...entries, ...inferred]));
    for (const line of [...unknown.map(lineOf), ...disagreements.map((text) => `Left out: ${inWords(text)}`)])
      tell(line);
    for (const action of unpairedActions(root, catalog.extend(inferred))) tell(unpairedLine(action));
    const left = unknown.length - inferred.length + disagreements.length;
    tell(
      `${plural(entries.length, 'code')} proven, ${inferred.length} inferred, ${left} left out.${inferred.length > 0 ? ' Compare the inferred ones with GeViSet.' : ''}`,
    );
    return EXIT.ok;
  },
};

function pairsOf(list: string | undefined): Record<string, string> {
  const pairs = (list?.split(',') ?? []).map((pair) => pair.split('=').map((name) => name.trim()));
  const bad = pairs.find(
    ([name], at) => pairs[at]?.length !== 2 || pairs.findIndex(([other]) => other === name) !== at,
  );
  if (bad) throw new UsageError(TEXTS.badPair({ pair: quoted(bad.join('=')) }));
  return Object.fromEntries(pairs.map(([name = '', ours = '']) => [name, ours]));
}

const teach: Command = {
  name: 'catalog teach',
  args: [plain('ACTION')],
  summary: "Teach the catalog an action's parameters; ACTION is a real line of it, or its name",
  printsResult: true,
  readsText: true,
  options: {
    catalog: CATALOG_SO_FAR,
    product: PRODUCT_OPTION,
    setup: { value: inputFile(), help: "the .set file whose names for the action's parameters are to be paired" },
    code: { value: plain('N'), help: "the action's code in .set files" },
    pair: { value: LIST, help: 'real names and ours, such as GlobalContactID=Contact,ChangedTo=State' },
    order: { value: LIST, help: "the real names, in the order of the action's text" },
  },
  async run([text = ''], given) {
    const options = withCatalogSoFar(given);
    const { product, code } = readOptions(
      { product: productSchema.default('gevisoft'), code: numeric(z.int32().optional()) },
      options,
    );
    const [path, pairs] = [textOption(options, 'setup'), pairsOf(textOption(options, 'pair'))];
    const order = textOption(options, 'order')
      ?.split(',')
      .map((name) => name.trim());
    const root = path === undefined ? undefined : (await readSetup(path, options)).file().setup.root;
    const { entries, notes } = learnLessons([{ product, text, code, pairs, order }], catalogOf(options), root);
    printCatalog(entries);
    for (const note of notes) tell(inWords(note));
    return EXIT.ok;
  },
};

export const commands = [learn, teach];
