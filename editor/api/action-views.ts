import { z } from 'zod';
import type { ParamSpec } from '../../src/actions/catalog-schema';
import descriptions from '../../src/actions/data/descriptions.json';
import type { Dialect } from '../../src/actions/format';
import { maskParams, shownText } from '../../src/actions/masking';
import { keyArguments, parseLine } from '../../src/actions/parse';
import { deviceKindOf } from '../../src/actions/device-kinds';
import { whyNoMatch } from '../../src/actions/selector-check';
import type { Signature } from '../../src/actions/signature';
import { straighten, tryReadSyntax } from '../../src/actions/syntax';
import { PRODUCT_NAMES, PRODUCTS, type ActionLine } from '../../src/actions/types';
import { Spelled } from '../../src/actions/write-value';
import { problemOf } from '../../src/common/errors';
import { joined, type Phrase } from '../../src/common/messages';
import { getOwn } from '../../src/common/records';
import { SUBJECTS } from '../../src/common/texts';
import { validate } from '../../src/common/validation';
import { unsetVariableIn } from '../../src/common/variables';
import { rowFor } from '../../src/mappings/flows/drawing';
import { actionInSchema, actionOutSchema, type ParamRow } from '../../src/mappings/flows/node-settings';
import { constantOf, isEmptyRow, isEvaluated } from '../../src/mappings/flows/param-rows';
import type { Site } from '../../src/site/site';
import type { ActionChoice, ActionFields, ParamChoice, Views } from './api-types';
import { EDITOR_SUBJECTS, TEXTS } from './texts';

/** Stands for a value that only a msg can give, in a form that every check lets pass. */
const STAND_IN = 987_654_000;
const BOOLEAN = ['false', 'true'] as const;

function choiceOf(key: string, spec: ParamSpec = {}): ParamChoice {
  const role = deviceKindOf({ ...spec, name: key });
  const isNumber = !role && /^(int|double)/.test(spec.type ?? '');
  const input = isNumber ? 'num' : !role && (spec.type === 'word' || spec.type === 'bool') ? 'raw' : 'str';
  return {
    key,
    input,
    role,
    isEssential: role !== undefined || spec.type === 'string',
    initial: spec.default?.toString(),
  };
}

function fromCatalog({ name, entry, keys, params, deviceKinds }: Signature, { settings }: Site): ActionChoice {
  const statesOf = (key: string, spec: ParamSpec | undefined): ParamChoice['states'] => {
    if (spec?.type === 'bool') return BOOLEAN;
    if (key !== 'State' || !deviceKinds.includes('contact')) return undefined;
    return settings.product === 'gevisoft' ? BOOLEAN : settings.contactStates;
  };
  return {
    name,
    category: entry.category ?? 'site',
    standing: entry.standing,
    params: keys.map((key, at) => ({ ...choiceOf(key, params[at]), states: statesOf(key, params[at]) })),
  };
}

async function actionsInSetup(site: Site): Promise<[string, string[]][]> {
  const { product, setupFile, transport } = site.settings;
  // A bridge's setup would take a connection, which a reader may not cause.
  if (setupFile === undefined && transport !== 'simulator') return [];
  const mappings = await site.setup.read().then(
    (snapshot) => snapshot.mappings(),
    () => [],
  );
  const sides = mappings.flatMap(({ input, outputs }) =>
    product === 'gevisoft' ? [input, ...outputs] : outputs.filter((output) => output.product === product),
  );
  return sides.flatMap(({ name, params }) =>
    name === null ? [] : [[name, Object.keys(params)] as [string, string[]]],
  );
}

/** The product's own actions, those that were heard on the link or are used in the setup, and those of other products. */
export async function listActions(site: Site): Promise<ActionChoice[]> {
  const { catalog, product } = site.traffic.dialect;
  const choices = new Map(
    catalog.entries(product).map(({ name }) => [name, fromCatalog(catalog.signatureOf(name, product), site)]),
  );
  const sources = { heard: [...site.heardActions], setup: await actionsInSetup(site) };
  for (const [category, actions] of Object.entries(sources)) {
    for (const [name, keys] of actions.filter(([known]) => !choices.get(known)?.params.length)) {
      const signature = catalog.signatureOf(name, product);
      choices.set(
        name,
        signature.keys.length > 0
          ? { ...fromCatalog(signature, site), category }
          : { name, category, standing: 'observed', params: keys.map((key) => choiceOf(key)) },
      );
    }
  }
  for (const other of PRODUCTS.toReversed())
    for (const { name } of catalog.entries(other).filter((entry) => !choices.has(entry.name)))
      choices.set(name, { ...fromCatalog(catalog.signatureOf(name, product), site), onlyOn: PRODUCT_NAMES[other] });
  return [...choices.values()]
    .map((choice) => ({ ...choice, description: getOwn(descriptions, choice.name) }))
    .sort((a, b) => a.name.localeCompare(b.name));
}

export function fieldsOf(line: ActionLine, { catalog, product }: Dialect): ActionFields {
  const signature = catalog.signatureOf(line.name, product);
  const spellings = keyArguments(tryReadSyntax(shownText(line))?.args ?? [], signature, (_, spelling) => spelling);
  const rows = Object.entries(maskParams(line.params)).map(([key, value]) => ({
    ...rowFor(key, value, getOwn(spellings, key)),
    role: catalog.deviceKindOf(line.name, product, key),
  }));
  return { action: line.name, rows };
}

export function parseText({ traffic: { dialect } }: Site, request: unknown): Views['parse'][1] {
  const { text } = validate(z.object({ text: z.string() }), request, 'BAD_INPUT', SUBJECTS.request());
  try {
    return fieldsOf(parseLine(straighten(text.trim()), dialect.product, dialect.catalog), dialect);
  } catch (error) {
    return { problem: problemOf(error) };
  }
}

export function checkMatch({ traffic: { dialect } }: Site, request: unknown): Views['match'][1] {
  try {
    const { action, filters } = validate(actionInSchema, request, 'BAD_SETTINGS', EDITOR_SUBJECTS.filters());
    // Variables are known only at run time, and action text is still to become filters.
    const fixed = filters.filter((filter) => unsetVariableIn(filter) === undefined);
    return /[($]/.test(action) ? {} : { problem: whyNoMatch({ action, filters: fixed }, dialect) };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}

function sourceOf({ type, value }: ParamRow): Phrase {
  return typeof value === 'string' && value !== ''
    ? `${type ?? ''}.${value}`
    : type === 'date'
      ? TEXTS.now()
      : 'payload';
}

/** Puts ‹source› in place of the stand-in. */
function withSource(parts: Phrase[], standIn: string, source: Phrase): Phrase[] {
  return parts.flatMap((part) => {
    if (typeof part !== 'string' || !part.includes(standIn)) return part;
    const at = part.indexOf(standIn);
    return [part.slice(0, at), joined(['‹', source, '›'], ''), part.slice(at + standIn.length)];
  });
}

/** The line that an action-out would send, with ‹where it comes from› for each value that is not fixed. */
export function previewAction({ traffic }: Site, request: unknown): Views['preview'][1] {
  try {
    const {
      action,
      params: rows,
      ignorePayload,
    } = validate(actionOutSchema, request, 'BAD_SETTINGS', EDITOR_SUBJECTS.action());
    const valueOf = (row: ParamRow, index: number): unknown => {
      if (isEmptyRow(row) && ignorePayload) return '';
      return isEmptyRow(row) || isEvaluated(row)
        ? new Spelled(STAND_IN + index, String(STAND_IN + index))
        : constantOf(row);
    };
    const params = Object.fromEntries(rows.map((row, index) => [row.name, valueOf(row, index)]));
    const { text } = traffic.prepare(action.includes('(') ? straighten(action) : { name: action, params });
    const parts = rows.reduce<Phrase[]>(
      (shown, row, index) => withSource(shown, String(STAND_IN + index), sourceOf(row)),
      [text],
    );
    return { text: joined(parts, '') };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
