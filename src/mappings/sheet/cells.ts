// Actions as the text of a cell, and back.
import type { Catalog } from '../../actions/catalog';
import { keyArguments } from '../../actions/parse';
import { isParamName, readSyntax, straighten } from '../../actions/syntax';
import { positionKey, type Product } from '../../actions/types';
import { Spelled, writeValue } from '../../actions/write-value';
import { GeviError } from '../../common/errors';
import { MASK } from '../../common/secrets';
import { quoted, withoutControls } from '../../common/wording';
import type { InputPatch, OutputPatch } from '../../setup/edits/schema';
import { maskMapping, type Mapping, type MappingInput, type MappingOutput } from '../../setup/views/mappings';
import { identify, outputPatchFor } from '../action-patch';
import { nameOrPlaceholder, UNREADABLE } from '../placeholders';
import { TEXTS } from './texts';

/** A mapping as its rows have it, without secrets. */
export interface MappingCells {
  caption: string;
  input: string;
  outputs: { server: string; output: string; outputCaption: string; product: Product }[];
}

function actionCell(action: MappingInput, catalog: Catalog): string {
  const name = nameOrPlaceholder(action);
  // Action text has no form for a name such as `PTZ head`.
  const written = (key: string): string => (isParamName(key) ? key : catalog.signatureOf(name, 'gevisoft').keyOf(key));
  const args = Object.entries(action.params).map(([key, value]) => `${written(key)}: ${writeValue(value, undefined)}`);
  return name === UNREADABLE ? name : `${name}(${args.join(', ')})`;
}

function outputCell(output: MappingOutput, catalog: Catalog): string {
  const { text, problem } = output;
  if (text === undefined || text === MASK || problem !== undefined) return actionCell(output, catalog);
  return withoutControls(text)
    .replace(/^[\s@]*([^\s(]+)\s*/, '$1')
    .trim();
}

export function cellsOf(mapping: Mapping, catalog: Catalog): MappingCells {
  const { caption, input, outputs } = maskMapping(mapping);
  return {
    caption,
    input: actionCell(input, catalog),
    outputs: outputs.map((output) => ({
      server: output.server ?? '',
      output: outputCell(output, catalog),
      outputCaption: output.caption,
      product: output.product,
    })),
  };
}

function readAction(
  cell: string,
  product: Product,
  catalog: Catalog,
): { name: string; params: Record<string, Spelled> } {
  const { name, args } = readSyntax(straighten(cell));
  const signature = catalog.find(name, product);
  const keys = args.map((arg, at) => signature?.keyOf(arg.name ?? positionKey(at)) ?? arg.name ?? positionKey(at));
  const twice = keys.find((key, at) => keys.indexOf(key) !== at);
  if (twice !== undefined) throw new GeviError('BAD_FILE', TEXTS.repeatedParam({ param: quoted(twice) }));
  // `Channel=7` would be stored as the first value, a word.
  const equation = args.find(
    (arg) => arg.name === undefined && /^[A-Za-z]\w*\s*=|;/.test(arg.spelling) && !/^["{]/.test(arg.spelling),
  );
  if (equation) throw new GeviError('BAD_FILE', TEXTS.unclearValue({ text: quoted(equation.spelling) }));
  return {
    name: signature?.name ?? name,
    params: keyArguments(args, signature, (value, spelling) => new Spelled(value, spelling)),
  };
}

/** An empty value, as in `CrossSwitch(7,,)`, need not match. */
export function readInputCell(cell: string, catalog: Catalog): InputPatch {
  const { name, params } = readAction(cell, 'gevisoft', catalog);
  const given = Object.entries(params).flatMap(([key, { value }]) => (value === null ? [] : [[key, value] as const]));
  return { ...identify(name), params: Object.fromEntries(given) };
}

export function readOutputCell(cell: string, product: Product, server: string | null, catalog: Catalog): OutputPatch {
  const { name: action, params } = readAction(cell, product, catalog);
  return outputPatchFor({ product, server, caption: '', action, params }, catalog);
}
