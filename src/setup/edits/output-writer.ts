import { isDeepStrictEqual } from 'node:util';
import { valueKey } from '../../actions/compare';
import { maskParams } from '../../actions/masking';
import { parseLine, recognizeLine } from '../../actions/parse';
import { PRODUCT_NAMES, type Params, type Product } from '../../actions/types';
import { GeviError, within } from '../../common/errors';
import { didYouMean } from '../../common/nearest';
import { MASK } from '../../common/secrets';
import { describe, quoted } from '../../common/wording';
import { pairByKeys } from '../align';
import { putChild, putValue, withNumbered } from '../order';
import { folder, folderNamed, valueNamed, withChildren, type Folder } from '../tree';
import {
  CAPTION,
  CODE,
  maskOutput,
  outputFolders,
  OUTPUTS_FOLDER,
  readOutput,
  REMOTE_ENTRIES,
  type MappingOutput,
} from '../views/mappings';
import type { Recorder } from '../views/server-folders';
import { freshAction, keepsAction, keepsParams, unmaskCaption, type MappingContext } from './mapping-context';
import { withOutputParams, withoutParams } from './param-entries';
import type { OutputPatch } from './schema';
import { spelledParams, storedActionText } from './stored-text';
import { EDIT_TEXTS } from './texts';

const identityOf = ({ server, name, params }: OutputPatch): string =>
  JSON.stringify([server ?? null, name?.toLowerCase(), params]);
const storedAs = (output: OutputPatch): string => identityOf(output) + (output.text ?? '');
const targetOf = ({ server, name }: OutputPatch): string => JSON.stringify([server ?? null, name?.toLowerCase()]);

export function modelFor(
  context: MappingContext,
  own: Folder | undefined,
  { mapping, output }: NonNullable<OutputPatch['copyOf']>,
): Folder {
  const rule = mapping === undefined ? own : context.original(mapping);
  const model = rule && outputFolders(rule)[output - 1];
  if (!model) throw new GeviError('NOT_FOUND', EDIT_TEXTS.noOutputToCopy({ output }));
  return model;
}

/** Each output is written over the old one that it most resembles, so entries that we do not understand stay with it. */
export function withOutputs(context: MappingContext, rule: Folder, patches: OutputPatch[]): Folder {
  const entries = outputFolders(rule);
  const models = patches.map(({ copyOf }) => copyOf && modelFor(context, rule, copyOf));
  const free = entries.filter((entry) => !models.includes(entry));
  const views = free.map((entry) => readOutput(entry, context.catalog));
  const position = (_: unknown, index: number): string => String(index);
  const open = patches.filter(({ copyOf }) => !copyOf);
  const partners = pairByKeys(views, open, [
    [storedAs, storedAs],
    [identityOf, identityOf],
    [(view) => identityOf(maskOutput(view)), identityOf],
    [targetOf, targetOf],
    [position, position],
  ]);
  let paired = 0;
  const written = patches.map((patch, index) =>
    within(`outputs[${index}]`, () => writeOutput(context, patch, models[index] ?? free[partners.get(paired++) ?? -1])),
  );
  if (written.length === entries.length && written.every((entry, index) => entry === entries[index])) return rule;
  return putChild(rule, withNumbered(folderNamed(rule, OUTPUTS_FOLDER) ?? folder(OUTPUTS_FOLDER), written));
}

export function writeOutput(context: MappingContext, given: OutputPatch, entry: Folder | undefined): Folder {
  const old = entry && readOutput(entry, context.catalog);
  const server =
    given.server === undefined ? (given.product === 'gevisoft' ? null : (old?.server ?? null)) : given.server;
  const product = productOf(context, given, server, old);
  const patch = withTextRead(context, given, product, old);
  const kept = old?.product === product && keepsAction(patch, old) ? old : undefined;

  let result = (kept && entry) ?? freshOutput(context, patch, product, old, entry);
  const caption = patch.caption === undefined ? undefined : unmaskCaption(patch.caption, old?.caption);
  if (caption !== undefined && caption !== kept?.caption) result = putValue(result, CAPTION, caption);
  if (product !== 'gevisoft' && server !== kept?.server) result = withServer(context, result, product, server ?? '');
  if (kept && keepsParams(patch, kept)) return result;

  const name =
    kept?.name ?? patch.name ?? context.codes.namesOf(Number(valueNamed(result, CODE)), product)[0] ?? old?.name ?? '';
  const signature = context.catalog.signatureOf(name, product);
  const params = patch.params ?? (name === old?.name ? old.params : {});
  if (product === 'gevisoft')
    return withOutputParams(result, params, context.storedAction(signature, Number(valueNamed(result, CODE))));
  return putValue(
    result,
    REMOTE_ENTRIES[product].action,
    storedActionText(
      signature,
      patch === given ? params : spelledParams(given.text ?? '', signature),
      name === old?.name ? old.text : undefined,
      context.storedNames.namesOf({ product, name }),
    ),
  );
}

/** New action text counts where the name and parameters beside it are absent or unchanged. */
function withTextRead(
  context: MappingContext,
  patch: OutputPatch,
  product: Product,
  old: MappingOutput | undefined,
): OutputPatch {
  const { text, name = null } = patch;
  const restIsUnchanged = old && name === old.name ? keepsParams(patch, old) : name === null;
  if (text === undefined || text === old?.text || text === MASK) return patch;
  if (restIsUnchanged) {
    const { name: textName, params } = parseLine(text, product, context.catalog);
    if (name === null && !(old && keepsParams(patch, old)) && !agreesWithText(context, patch, product))
      context.warn(EDIT_TEXTS.paramsNotUsed({ action: quoted(textName) }));
    return { ...patch, name: textName, params };
  }
  if (!agreesWithText(context, patch, product)) context.warn(EDIT_TEXTS.textNotUsed({ action: describe(name) }));
  return patch;
}

function agreesWithText(
  { catalog }: MappingContext,
  { name, params, text = '' }: OutputPatch,
  product: Product,
): boolean {
  const line = recognizeLine(text, product, catalog);
  if (!line || (name ?? line.name).toLowerCase() !== line.name.toLowerCase()) return false;
  const signature = catalog.signatureOf(line.name, product);
  const valuesOf = (given: Params): Map<string, string> =>
    new Map(Object.entries(maskParams(given)).map(([key, value]) => [signature.keyOf(key), valueKey(value)]));
  return isDeepStrictEqual(valuesOf(params ?? (name ? {} : line.params)), valuesOf(line.params));
}

function freshOutput(
  context: MappingContext,
  patch: OutputPatch,
  product: Product,
  old: MappingOutput | undefined,
  oldEntry: Folder | undefined,
): Folder {
  const named = { ...patch, name: patch.name ?? (patch.code === undefined ? old?.name : undefined) };
  const { signature, code } = context.identify(named, product, old);
  const fresh = freshAction(signature.name);
  // Entries that we do not understand belong to the output, not to its action.
  const stays = oldEntry && old ? remainsOf(oldEntry, old.product, product) : fresh;
  const entry = putValue(putValue(stays, CAPTION, signature.name), CODE, code);
  return product === 'gevisoft' ? context.blanksFor(signature, code).reduce<Folder>(putChild, entry) : entry;
}

function remainsOf(entry: Folder, from: Product, to: Product): Folder {
  if (from === 'gevisoft' || to === 'gevisoft') return withoutParams(entry);
  const replaced = from === to ? [] : Object.values(REMOTE_ENTRIES[from]);
  return withChildren(
    entry,
    entry.children.filter(({ name }) => !replaced.includes(name)),
  );
}

function productOf(
  context: MappingContext,
  { product }: OutputPatch,
  server: string | null,
  old: MappingOutput | undefined,
): Product {
  if (server === null || product === 'gevisoft') {
    if (server === null && (product ?? 'gevisoft') === 'gevisoft') return 'gevisoft';
    throw new GeviError('BAD_EDIT', EDIT_TEXTS.serverAndProduct());
  }
  if (product) return product;
  if (server === old?.server) return old.product;
  const [only, second] = new Set(
    context
      .servers()
      .filter(({ alias }) => alias === server)
      .map((known) => known.product),
  );
  if (only && !second) return only;
  if (!only && old && old.product !== 'gevisoft') return old.product;
  throw new GeviError('BAD_EDIT', EDIT_TEXTS.noProduct({ alias: quoted(server) }));
}

function withServer(context: MappingContext, output: Folder, product: Recorder, server: string): Folder {
  const aliases = context.servers().flatMap((known) => (known.product === product ? known.alias : []));
  if (!aliases.includes(server))
    context.warn(
      EDIT_TEXTS.unlistedServer({ product: PRODUCT_NAMES[product], alias: quoted(server) }).and(
        didYouMean(server, aliases),
      ),
    );
  return putValue(output, REMOTE_ENTRIES[product].server, server);
}
