import type { Catalog } from '../../actions/catalog';
import { filterSchema } from '../../actions/filters';
import { parseLine } from '../../actions/parse';
import { valueOfWord } from '../../actions/syntax';
import type { Params } from '../../actions/types';
import { isList, setOwn } from '../../common/records';
import { validate } from '../../common/validation';
import { quoted } from '../../common/wording';
import type { InputPatch, OutputPatch } from '../../setup/edits/schema';
import { identify, inexpressible, outputPatchFor } from '../action-patch';
import type { DrawnInput, DrawnOutput } from './drawing';
import { DRAWING_TEXTS } from './drawing-texts';
import { looksLikeVariable } from './literal-text';
import { constantOf, isEmptyRow, isEvaluated } from './param-rows';

function refuseVariable(param: string, value: unknown): void {
  if (typeof value === 'string' && looksLikeVariable(value))
    throw inexpressible(DRAWING_TEXTS.paramFromVariable({ param: quoted(param) }));
}

export function compileInput({ action, filters }: DrawnInput, catalog: Catalog): InputPatch {
  const signature = catalog.signatureOf(action, 'gevisoft');
  const params: Params = {};
  for (const row of filters) {
    refuseVariable(row.param, row.value);
    const { param, op, value } = validate(filterSchema, row, 'BAD_FILE', DRAWING_TEXTS.theFilter());
    if (op !== 'eq' || isList(value)) throw inexpressible(DRAWING_TEXTS.otherOperator({ op, param: quoted(param) }));
    if (Object.hasOwn(params, param)) throw inexpressible(DRAWING_TEXTS.repeatedFilter({ param: quoted(param) }));
    const isText = row.type === 'json' || signature.params[signature.positionOf(param) ?? -1]?.type === 'string';
    const read = typeof value === 'string' && !isText ? valueOfWord(value) : value;
    // A number that would be spelled otherwise, such as 007, is text.
    setOwn(params, param, typeof read !== 'object' && String(read) === String(value) ? read : value);
  }
  return { ...identify(action.trim()), params };
}

function constantsOf({ params, ignorePayload }: DrawnOutput): Record<string, unknown> {
  const constants: Record<string, unknown> = {};
  for (const row of params) {
    if (isEvaluated(row))
      throw inexpressible(DRAWING_TEXTS.evaluatedParam({ param: quoted(row.name), type: row.type ?? '' }));
    if (isEmptyRow(row) && (!ignorePayload || (row.type ?? 'str') !== 'str'))
      throw inexpressible(DRAWING_TEXTS.emptyParam({ param: quoted(row.name) }));
    refuseVariable(row.name, row.value);
    const constant = isEmptyRow(row) ? '' : constantOf(row);
    setOwn(constants, row.name, typeof constant === 'bigint' ? String(constant) : constant);
  }
  return constants;
}

/** `inputAction` is the name of the action that would arrive in the payload. */
export function compileOutput(output: DrawnOutput, inputAction: string, catalog: Catalog): OutputPatch {
  const { product, server, ignorePayload } = output;
  const written = output.action.includes('(') ? parseLine(output.action, product, catalog) : undefined;
  const identity = identify(written?.name ?? output.action);
  const given = catalog.signatureOf('name' in identity ? identity.name : '', product);
  const entries = Object.entries({ ...written?.params, ...constantsOf(output) });
  const constants = Object.fromEntries(entries.map(([key, value]) => [given.keyOf(key), value]));

  const offered = catalog.signatureOf(inputAction, 'gevisoft');
  const takesFromPayload = !ignorePayload && !written && (entries.length === 0 || offered.name === given.name);
  const fromMsg = takesFromPayload
    ? given.keys.find((key) => !(key in constants) && offered.keys.includes(key))
    : undefined;
  if (fromMsg !== undefined) throw inexpressible(DRAWING_TEXTS.unsetParam({ param: quoted(fromMsg) }));

  return outputPatchFor(
    { product, server, caption: output.caption, action: written?.name ?? output.action, params: constants },
    catalog,
  );
}
