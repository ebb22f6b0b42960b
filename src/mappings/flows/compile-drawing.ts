import type { Catalog } from '../../actions/catalog';
import { filterSchema } from '../../actions/filters';
import { parseLine } from '../../actions/parse';
import { isActionName, valueOfWord } from '../../actions/syntax';
import { translate } from '../../actions/translate';
import type { Params, Value } from '../../actions/types';
import { Spelled, unspell } from '../../actions/write-value';
import { isList, setOwn } from '../../common/records';
import { validate } from '../../common/validation';
import { describe } from '../../common/wording';
import type { InputPatch, OutputPatch } from '../../setup/edits/schema';
import { storedActionText } from '../../setup/edits/stored-text';
import { codeOfPlaceholder, UNREADABLE } from '../placeholders';
import type { DrawnInput, DrawnOutput } from './drawing';
import { looksLikeVariable } from './literal-text';
import { constantOf, isEmptyRow, isEvaluated } from './param-rows';
import { inexpressible } from './read-drawing';

function identify(action: string): { name: string } | { code: number } {
  if (action === UNREADABLE)
    throw inexpressible('its action is unreadable, so it can only be kept as it is, or replaced.');
  if (!isActionName(action))
    throw inexpressible(
      `a mapping needs exactly one action, not ${action === '' ? 'one from the msg, or all' : describe(action)}.`,
    );
  const code = codeOfPlaceholder(action);
  return code === undefined ? { name: action } : { code };
}

function refuseVariable(param: string, value: unknown): void {
  if (typeof value === 'string' && looksLikeVariable(value))
    throw inexpressible(`${describe(param)} comes from an environment variable, which a server does not have.`);
}

export function compileInput({ action, filters }: DrawnInput, catalog: Catalog): InputPatch {
  const signature = catalog.signatureOf(action, 'gevisoft');
  const params: Params = {};
  for (const row of filters) {
    refuseVariable(row.param, row.value);
    const { param, op, value } = validate(filterSchema, row, 'BAD_FILE', 'the filter');
    if (op !== 'eq' || isList(value))
      throw inexpressible(`a server has only "eq" filters, not "${op}" as on ${describe(param)}.`);
    if (Object.hasOwn(params, param)) throw inexpressible(`a server has one filter for ${describe(param)}, not two.`);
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
      throw inexpressible(`${describe(row.name)} comes from ${row.type ?? ''}, and a server has only fixed values.`);
    if (isEmptyRow(row) && (!ignorePayload || (row.type ?? 'str') !== 'str'))
      throw inexpressible(`${describe(row.name)} is empty, so it comes from the msg. A server has only fixed values.`);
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
  if (fromMsg !== undefined)
    throw inexpressible(`${describe(fromMsg)} is not set, so it comes from the msg. A server has only fixed values.`);

  const { name, params } = translate({ name: given.name, params: constants }, product, catalog);
  const signature = catalog.signatureOf(name, product);
  const byName = signature.keys.find(
    (key, position) => signature.deviceKinds[position] && typeof params[key] === 'string' && !/^\d+$/.test(params[key]),
  );
  if (byName !== undefined)
    throw inexpressible(`${describe(byName)} is a name, which a server does not know. Give the number.`);
  // An entry of GeViSoft's own cannot be left out, and would silently keep its old value.
  const unset = product === 'gevisoft' && signature.complete ? signature.keys.filter((key) => !(key in params)) : [];
  const defaults = unset.map((key): [string, unknown] => {
    const value = signature.params[signature.positionOf(key) ?? -1]?.default;
    if (value === undefined) throw inexpressible(`${describe(key)} is not set. Give it a value.`);
    return [key, value];
  });
  const target = { product, server, ...(output.caption !== '' && { caption: output.caption }) };
  if (product !== 'gevisoft' && Object.values(params).some((value) => value instanceof Spelled)) {
    return {
      ...target,
      text: storedActionText(signature, params as Record<string, Value | Spelled>, undefined),
    };
  }
  const values = Object.fromEntries(
    [...Object.entries(params), ...defaults].map(([key, value]) => [key, unspell(value) as Value]),
  );
  return { ...target, ...('code' in identity ? identity : { name }), params: values };
}
