// A mapping as the properties of the nodes that show it. Import writes these, and export compares with them.
import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../actions/catalog';
import type { FilterRow } from '../../actions/filters';
import { keyArguments } from '../../actions/parse';
import { readSyntax } from '../../actions/syntax';
import type { Product, Value } from '../../actions/types';
import { writeValue } from '../../actions/write-value';
import { shortHash } from '../../common/hash';
import type { Message } from '../../common/messages';
import { getOwn } from '../../common/records';
import { MASK } from '../../common/secrets';
import { howToNameCode } from '../../setup/edits/codes';
import { maskMapping, type Mapping, type MappingInput, type MappingOutput } from '../../setup/views/mappings';
import { goesToDisabledServer, type RecorderServer } from '../../setup/views/servers';
import { nameOrPlaceholder } from '../placeholders';
import { TEXTS } from '../texts';
import { hasUnpairedName } from '../unmatchable';
import { DRAWING_TEXTS } from './drawing-texts';
import { looksLikeVariable, toLiteralName } from './literal-text';
import type { ParamRow } from './node-settings';

export interface DrawnInput {
  action: string;
  filters: FilterRow[];
  /** Why the node is disabled. It becomes Markdown, so it holds no text from the file. */
  disabled?: Message;
}

export interface DrawnOutput {
  product: Product;
  server: string | null;
  caption: string;
  action: string;
  params: ParamRow[];
  ignorePayload: boolean;
  disabled?: Message;
}

export interface Drawing {
  /** Undefined where nothing on the canvas gives one. */
  caption: string | undefined;
  input: DrawnInput;
  outputs: DrawnOutput[];
}

function whyUnusable(side: MappingInput, unmasked: MappingInput): Message | undefined {
  if (side.problem !== undefined) return DRAWING_TEXTS.unreadableAction();
  if (side.name === null)
    return DRAWING_TEXTS.unnamedCode({
      code: side.code ?? '',
      howToName: howToNameCode(side.code ?? 'N', undefined, '`'),
    });
  return isDeepStrictEqual(side.params, unmasked.params) ? undefined : DRAWING_TEXTS.holdsSecret({ mask: MASK });
}

function filterFor(param: string, value: Value): FilterRow {
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  const row = { param: toLiteralName(param), op: 'eq' } as const;
  return looksLikeVariable(text) ? { ...row, value: JSON.stringify(text), type: 'json' } : { ...row, value: text };
}

export function rowFor(name: string, value: Value, spelling: string | undefined): ParamRow {
  const isQuoted = spelling?.startsWith('"') ?? false;
  // Bare words, hex numbers and digits in quotes would not go out as they are stored.
  if (spelling && spelling !== writeValue(value, undefined) && (!isQuoted || /^"-?\d+"$/.test(spelling))) {
    return { name, value: spelling, type: 'raw' };
  }
  if (typeof value === 'number') return { name, value: String(value), type: 'num' };
  if (typeof value === 'boolean') return { name, value: String(value), type: 'bool' };
  if (typeof value === 'string' && !looksLikeVariable(value)) return { name, value, type: 'str' };
  return { name, value: JSON.stringify(value), type: 'json' };
}

function drawOutput(
  output: MappingOutput,
  unmasked: MappingOutput,
  servers: readonly RecorderServer[],
  catalog: Catalog,
): DrawnOutput {
  const { product, server, caption, name, text } = output;
  const hasText = name !== null && text !== undefined && text !== MASK;
  const spellings = hasText
    ? keyArguments(readSyntax(text).args, catalog.find(name, product), (_, spelling) => spelling)
    : {};
  const params = Object.entries(output.params).map(([key, value]) => rowFor(key, value, getOwn(spellings, key)));
  const isOff = goesToDisabledServer(output, servers);
  const disabled = whyUnusable(output, unmasked) ?? (isOff ? DRAWING_TEXTS.disabledServer() : undefined);
  return { product, server, caption, action: nameOrPlaceholder(output), params, ignorePayload: true, disabled };
}

export function drawMapping(mapping: Mapping, servers: readonly RecorderServer[], catalog: Catalog): Drawing {
  const { caption, input, outputs } = maskMapping(mapping);
  const filters = Object.entries(input.params).map(([param, value]) => filterFor(param, value));
  const unpaired = hasUnpairedName(input.name, Object.keys(input.params), catalog) ? TEXTS.unpairedInput() : undefined;
  return {
    caption,
    input: { action: nameOrPlaceholder(input), filters, disabled: unpaired ?? whyUnusable(input, mapping.input) },
    outputs: outputs.map((output, index) => drawOutput(output, mapping.outputs[index] ?? output, servers, catalog)),
  };
}

/** The editor saves as text what a flow file may hold as a number. */
function asText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value ?? '');
}

export function drawnInputKey({ action, filters }: DrawnInput): string {
  return JSON.stringify([
    action.trim(),
    filters.map(({ param, op, value, type }) => [param.trim(), op, asText(value), type]),
  ]);
}

export function drawnOutputKey({ product, server, caption, action, params, ignorePayload }: DrawnOutput): string {
  return JSON.stringify([
    product,
    server,
    caption,
    action,
    ignorePayload,
    params.map(({ name, type, value }) => [name.trim(), type, asText(value)]),
  ]);
}

export function drawingHash({ caption, input, outputs }: Drawing): string {
  return shortHash(JSON.stringify([caption, drawnInputKey(input), outputs.map(drawnOutputKey)]));
}
