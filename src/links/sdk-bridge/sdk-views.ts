// Mappings and servers as the SDK bridge lists and takes them.
import type { Catalog } from '../../actions/catalog';
import { recognizeLine } from '../../actions/parse';
import { isActionName, valueOfWord } from '../../actions/syntax';
import type { Params, Product, Value } from '../../actions/types';
import { GeviError } from '../../common/errors';
import { getOwn, isList, isRecord } from '../../common/records';
import { quoted } from '../../common/wording';
import {
  MATCH_PREFIX,
  REMOTE_ENTRIES,
  type Mapping,
  type MappingInput,
  type MappingOutput,
} from '../../setup/views/mappings';
import { RECORDERS } from '../../setup/views/server-folders';
import type { RecorderServer } from '../../setup/views/servers';
import { asFieldValue, fieldNamed, listIn, noField, textIn, valueIn, type ProtoMessage } from './fields';
import { FIELD_NAMES } from './operations';
import type { Field } from './proto-folder';
import { TEXTS } from './texts';

/** An `ActionDefinition`: its action and its parameters, all text. */
export interface Definition {
  action: string;
  parameters: [name: string, value: string][];
}

export function readDefinition(message: unknown): Definition {
  const given = valueIn(message, 'parameters');
  const pairs = isRecord(given)
    ? Object.entries(given).map(([name, value]) => ({ name, value }))
    : isList(given)
      ? given
      : [];
  return {
    action: typeof message === 'string' ? message : textIn(message, 'action'),
    parameters: pairs.map((pair) => [textIn(pair, 'name'), textIn(pair, 'value')]),
  };
}

export function writeDefinitions(field: Field, definitions: Definition[]): ProtoMessage[] {
  const [action, parameters] = [fieldNamed(field.fields(), 'action'), fieldNamed(field.fields(), 'parameters')];
  if (field.shape !== 'list' || !action) throw noField(TEXTS.theActions({ field: quoted(field.name) }));
  const [name, value] = [
    fieldNamed(parameters?.fields() ?? [], 'name'),
    fieldNamed(parameters?.fields() ?? [], 'value'),
  ];
  return definitions.map((definition) => {
    const message = { [action.name]: asFieldValue(action, definition.action) };
    if (definition.parameters.length === 0) return message;
    if (parameters?.shape === 'map')
      return { ...message, [parameters.name]: Object.fromEntries(definition.parameters) };
    if (parameters?.shape !== 'list' || !name || !value)
      throw noField(TEXTS.theParameters({ action: quoted(definition.action) }));
    return {
      ...message,
      [parameters.name]: definition.parameters.map((pair) => ({
        [name.name]: pair[0],
        [value.name]: asFieldValue(value, pair[1]),
      })),
    };
  });
}

function typed(text: string): Value {
  const value = valueOfWord(text);
  return value !== null && String(value) === text.toLowerCase() ? value : text;
}

function readAction({ action, parameters }: Definition, product: Product, catalog: Catalog): MappingInput {
  const params: Params = Object.fromEntries(parameters.map(([name, value]) => [name, typed(value)]));
  const line = isActionName(action) ? { name: action, params: {} } : recognizeLine(action, product, catalog);
  if (!line)
    return {
      name: null,
      code: null,
      params,
      problem: TEXTS.noActionName({ action: quoted(action) }),
    };
  const signature = catalog.signatureOf(line.name, product);
  return { name: signature.name, code: signature.entry.code ?? null, params: { ...line.params, ...params } };
}

function readInput(listed: unknown, catalog: Catalog): MappingInput {
  const [first, second] = listIn(listed, FIELD_NAMES.inputs).map(readDefinition);
  if (!first || second)
    return {
      name: null,
      code: null,
      params: {},
      problem: first ? TEXTS.severalInputs() : TEXTS.noInput(),
    };
  const input = readAction(first, 'gevisoft', catalog);
  // Where the bridge passes on the flags of the .set file, they say which values must match.
  const mustMatch = ([name]: [string, Value]): boolean =>
    !name.startsWith(MATCH_PREFIX) && Boolean(getOwn(input.params, MATCH_PREFIX + name) ?? true);
  return { ...input, params: Object.fromEntries(Object.entries(input.params).filter(mustMatch)) };
}

/** That the alias is a parameter named as in a `.set` file is unconfirmed. */
function readOutput({ action, parameters }: Definition, catalog: Catalog): MappingOutput {
  const aliasFor = (recorder: (typeof RECORDERS)[number]): [string, string] | undefined =>
    parameters.find(([name, value]) => name === REMOTE_ENTRIES[recorder].server && value !== '');
  const recorder = RECORDERS.find(aliasFor);
  const alias = recorder && aliasFor(recorder);
  const product = recorder ?? 'gevisoft';
  return {
    product,
    server: alias?.[1] ?? null,
    caption: '',
    ...readAction({ action, parameters: parameters.filter((pair) => pair !== alias) }, product, catalog),
  };
}

export function definitionOf(
  name: string | null | undefined,
  params: Params,
  { product, server }: Partial<Pick<MappingOutput, 'product' | 'server'>> = {},
): Definition {
  if (!name || !isActionName(name)) throw new GeviError('BAD_EDIT', TEXTS.needsName());
  const parameters = Object.entries(params).map(([key, value]): [string, string] => {
    if (typeof value === 'object' && value !== null)
      throw new GeviError('NOT_SUPPORTED', TEXTS.takesNoGroup({ name: quoted(key) }));
    return [key, String(value ?? '')];
  });
  return {
    action: name,
    parameters:
      product && product !== 'gevisoft' ? [...parameters, [REMOTE_ENTRIES[product].server, server ?? '']] : parameters,
  };
}

export function readListedMapping(listed: unknown, index: number, catalog: Catalog): Mapping {
  const outputs = listIn(listed, FIELD_NAMES.outputs).map((output) => readOutput(readDefinition(output), catalog));
  return { id: index + 1, caption: textIn(listed, FIELD_NAMES.caption), input: readInput(listed, catalog), outputs };
}

export function readListedServer(listed: unknown): RecorderServer {
  const text = (name: keyof typeof FIELD_NAMES): string => textIn(listed, FIELD_NAMES[name]);
  const flag = (name: keyof typeof FIELD_NAMES, fallback = false): boolean =>
    Boolean(valueIn(listed, FIELD_NAMES[name]) ?? fallback);
  const id = text('serverId');
  return {
    id: /^\d{1,15}$/.test(id) ? Number(id) : id,
    product: 'gcore',
    alias: text('alias'),
    host: text('host'),
    user: text('user'),
    password: text('password'),
    enabled: flag('enabled', true),
    deactivateEcho: flag('deactivateEcho'),
    deactivateLiveCheck: flag('deactivateLiveCheck'),
  };
}
