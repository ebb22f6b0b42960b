import type { Catalog } from '../../actions/catalog';
import { hasSecretParam, maskParams } from '../../actions/masking';
import { parseLine } from '../../actions/parse';
import { ActionTextError } from '../../actions/syntax';
import type { Params, Product } from '../../actions/types';
import type { Message } from '../../common/messages';
import { setOwn } from '../../common/records';
import { holdsSecret, MASK, maskWithin } from '../../common/secrets';
import { quoted } from '../../common/wording';
import { checkHeap, HEAP_PER_ITEM } from '../heap';
import { numberedFolders } from '../order';
import { TEXTS } from '../texts';
import { childNamed, folderNamed, textNamed, valueNamed, type Entry, type Folder, type Leaf } from '../tree';
import { RECORDERS, type Recorder } from './server-folders';

export const MAPPINGS_FOLDER = 'MappingRules';
export const OUTPUTS_FOLDER = 'Rules';
export const CAPTION = '@';
export const CODE = '@@';
/** In front of a parameter's name: the flag that says whether its value must match. */
export const MATCH_PREFIX = '.';

export const REMOTE_ENTRIES: Record<Recorder, { action: string; server: string }> = {
  gcore: { action: 'GCoreAction', server: 'GCoreServer' },
  geviscope: { action: 'GscAction', server: 'GscServer' },
};

export interface MappingInput {
  /** `null` where the catalog does not have the code. */
  name: string | null;
  code: number | null;
  /** Only the values that must match. */
  params: Params;
  /** Why the entry cannot be understood, if so. */
  problem?: Message;
}

export interface MappingOutput extends MappingInput {
  product: Product;
  /** A recorder's alias; `null` for GeViSoft itself. */
  server: string | null;
  caption: string;
  /** The stored action text of an output for a recorder. */
  text?: string;
}

export interface Mapping {
  /** A position: it changes when an earlier mapping is deleted. */
  id: number;
  caption: string;
  input: MappingInput;
  outputs: MappingOutput[];
}

export function isParamEntry(entry: Entry): entry is Leaf {
  return entry.type !== 'folder' && !entry.name.startsWith(CAPTION) && !entry.name.startsWith(MATCH_PREFIX);
}

export function recorderOf(output: Folder): Recorder | undefined {
  return RECORDERS.find((product) => Object.values(REMOTE_ENTRIES[product]).some((name) => childNamed(output, name)));
}

function codeOf(entry: Folder): number | null {
  const code = valueNamed(entry, CODE);
  return typeof code === 'number' ? code : null;
}

function gevisoftAction(entry: Folder, catalog: Catalog): MappingInput {
  const code = codeOf(entry);
  if (code === null) return { name: null, code, params: {}, problem: TEXTS.noCode({ entry: CODE }) };
  return { name: catalog.nameOfCode(code, 'gevisoft') ?? null, code, params: {} };
}

export function readInput(rule: Folder, catalog: Catalog): MappingInput {
  const input = gevisoftAction(rule, catalog);
  for (const flag of rule.children) {
    if (!flag.name.startsWith(MATCH_PREFIX) || flag.type === 'folder' || !flag.value) continue;
    const name = flag.name.slice(MATCH_PREFIX.length);
    const stored = childNamed(rule, name);
    if (stored && stored.type !== 'folder' && stored.type !== 'opaque' && flag.type !== 'opaque')
      setOwn(input.params, name, stored.value);
    else input.problem ??= TEXTS.noValueToMatch({ param: quoted(name) });
  }
  return input;
}

function readLocalOutput(entry: Folder, catalog: Catalog): MappingInput {
  const action = gevisoftAction(entry, catalog);
  for (const child of entry.children) {
    if (child.type === 'opaque' || child.type === 'folder')
      action.problem ??= TEXTS.opaqueParam({ param: quoted(child.name) });
    else if (isParamEntry(child)) setOwn(action.params, child.name, child.value);
  }
  return action;
}

export function readOutput(entry: Folder, catalog: Catalog): MappingOutput {
  const caption = textNamed(entry, CAPTION) ?? '';
  const product = recorderOf(entry);
  if (!product) return { product: 'gevisoft', server: null, caption, ...readLocalOutput(entry, catalog) };
  const server = textNamed(entry, REMOTE_ENTRIES[product].server) ?? '';
  const text = textNamed(entry, REMOTE_ENTRIES[product].action) ?? '';
  const output: MappingOutput = { product, server, caption, name: null, code: codeOf(entry), params: {}, text };
  try {
    const { name, params } = parseLine(text, product, catalog);
    return { ...output, name, params };
  } catch (error) {
    const problem =
      error instanceof ActionTextError ? TEXTS.badActionTextAt({ column: error.column }) : TEXTS.badActionText();
    return { ...output, problem };
  }
}

export function ruleFolders(root: Folder): Folder[] {
  return numberedFolders(folderNamed(root, MAPPINGS_FOLDER));
}

export function outputFolders(rule: Folder): Folder[] {
  return numberedFolders(folderNamed(rule, OUTPUTS_FOLDER));
}

export function readMapping(rule: Folder, catalog: Catalog): Mapping {
  return {
    id: Number(rule.name),
    caption: textNamed(rule, CAPTION) ?? '',
    input: readInput(rule, catalog),
    outputs: outputFolders(rule).map((output) => readOutput(output, catalog)),
  };
}

/** With any secret arguments as they are: pass what users will see through `maskMapping`. */
export function listMappings(root: Folder, catalog: Catalog): Mapping[] {
  const rules = ruleFolders(root);
  checkHeap(
    rules.reduce((items, rule) => items + 1 + (folderNamed(rule, OUTPUTS_FOLDER)?.children.length ?? 0), 0) *
      HEAP_PER_ITEM,
  );
  return rules.map((rule) => readMapping(rule, catalog));
}

export function maskOutput(output: MappingOutput): MappingOutput {
  const { caption, params, text } = output;
  const hidesText = text !== undefined && (holdsSecret(text) || hasSecretParam(params));
  return { ...output, caption: maskWithin(caption), params: maskParams(params), ...(hidesText && { text: MASK }) };
}

export function maskMapping(mapping: Mapping): Mapping {
  const { caption, input, outputs } = mapping;
  return {
    ...mapping,
    caption: maskWithin(caption),
    input: { ...input, params: maskParams(input.params) },
    outputs: outputs.map(maskOutput),
  };
}
