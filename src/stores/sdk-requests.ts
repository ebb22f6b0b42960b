import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../actions/catalog';
import { maskParams, unmaskValue } from '../actions/masking';
import type { Params, Product } from '../actions/types';
import { GeviError } from '../common/errors';
import type { Message } from '../common/messages';
import { getOwn, setOwn } from '../common/records';
import { MASK } from '../common/secrets';
import { TEXTS as COMMON } from '../common/texts';
import { describe, quoted } from '../common/wording';
import { listIn, noField } from '../links/sdk-bridge/fields';
import { FIELD_NAMES } from '../links/sdk-bridge/operations';
import type { RequestValue, SdkClient, SdkRequest } from '../links/sdk-bridge/sdk-client';
import { definitionOf, readDefinition, writeDefinitions, type Definition } from '../links/sdk-bridge/sdk-views';
import type { InputPatch, MappingPatch, OutputPatch, ServerPatch } from '../setup/edits/schema';
import { unmaskCaption } from '../setup/edits/mapping-context';
import { nameInText, StoredNames } from '../setup/edits/stored-names';
import { SERVER_DEFAULTS } from '../setup/edits/server-edits';
import { EDIT_TEXTS } from '../setup/edits/texts';
import { maskWithoutValue } from '../setup/json/masks';
import type { Mapping, MappingInput, MappingOutput } from '../setup/views/mappings';
import type { RecorderServer } from '../setup/views/servers';
import { SDK_TEXTS } from './texts';

const needsName = (): GeviError => new GeviError('NOT_SUPPORTED', SDK_TEXTS.needsName());

function patchedAction({ name, code, params }: InputPatch, old: MappingInput | undefined): MappingInput {
  if (!name && typeof code === 'number' && code !== old?.code) throw needsName();
  const isSame = (name ?? old?.name) === old?.name;
  const real = ([key, value]: [string, Params[string]]): [string, Params[string]] => {
    const kept = unmaskValue(key, value, getOwn((isSame && old?.params) || {}, key));
    if (kept === undefined) throw maskWithoutValue();
    return [key, kept];
  };
  const values = Object.fromEntries(Object.entries(params ?? (isSame ? old?.params : undefined) ?? {}).map(real));
  return old && isSame ? { ...old, params: values } : { name: name ?? null, code: code ?? null, params: values };
}

function patchedOutput(patch: OutputPatch, old: MappingOutput | undefined, aliases: string[]): MappingOutput {
  if (patch.text !== undefined && patch.params === undefined) throw needsName();
  const server =
    patch.server === undefined && patch.product !== 'gevisoft' ? (old?.server ?? null) : (patch.server ?? null);
  const known = server === old?.server ? old.product : aliases.includes(server ?? '') ? 'gcore' : undefined;
  const product = patch.product ?? (server === null ? 'gevisoft' : known);
  if (!product) throw new GeviError('BAD_EDIT', EDIT_TEXTS.noProduct({ alias: describe(server) }));
  if ((product === 'gevisoft') !== (server === null)) throw new GeviError('BAD_EDIT', EDIT_TEXTS.serverAndProduct());
  return { ...patchedAction(patch, old), product, server, caption: '' };
}

/** An output that has only moved keeps its own masked password, and does not get that of its new place. */
function modelOf(patch: OutputPatch, index: number, old: MappingOutput[]): MappingOutput | undefined {
  const isSame = ({ name, server, params }: MappingOutput): boolean =>
    name === patch.name &&
    server === patch.server &&
    isDeepStrictEqual(maskParams(params), maskParams(patch.params ?? {}));
  return [old[index] ?? [], old].flat().find(isSame) ?? old[index];
}

export function patchedMapping(patch: MappingPatch, old: Mapping | undefined, id: number, aliases: string[]): Mapping {
  const input = patch.input || !old ? patchedAction(patch.input ?? {}, old?.input) : old.input;
  const outputs =
    patch.outputs?.map((output, index) => patchedOutput(output, modelOf(output, index, old?.outputs ?? []), aliases)) ??
    old?.outputs ??
    [];
  const caption = unmaskCaption(patch.caption ?? old?.caption ?? input.name ?? '', old?.caption);
  return { id, caption, input, outputs };
}

const idOf = ({
  name,
  product = 'gevisoft',
}: MappingInput & { product?: Product }): { product: Product; name: string } => ({
  product,
  name: name ?? '',
});

export function listedNames(mappings: readonly Mapping[]): StoredNames {
  const stored = new StoredNames();
  for (const { id, input, outputs } of mappings)
    for (const side of [input, ...outputs]) stored.add(idOf(side), Object.keys(side.params), id);
  return stored;
}

/** With each parameter under the name that the bridge lists it by, such as `PTZ head` for `Camera`. No manual has those. */
export function withListedNames(mapping: Mapping, stored: StoredNames, catalog: Catalog): Mapping {
  const renamed = <Side extends MappingInput>(side: Side): Side => {
    const id = idOf(side);
    const [names, signature] = [stored.namesOf(id) ?? [], catalog.signatureOf(id.name, id.product)];
    const params: Params = {};
    for (const [key, value] of Object.entries(side.params)) {
      const name = names.length === 0 || names.includes(key) ? key : nameInText(key, names, signature, false);
      if (Object.hasOwn(params, name)) throw new GeviError('BAD_EDIT', EDIT_TEXTS.paramTwice({ param: quoted(name) }));
      setOwn(params, name, value);
    }
    return { ...side, params };
  };
  return { ...mapping, input: renamed(mapping.input), outputs: mapping.outputs.map(renamed) };
}

/** A warning for each field of a patch that the bridge has no place for. `result` is what the patch has made. */
export function unusedIn({ input, outputs = [] }: MappingPatch, result: Mapping, catalog: Catalog): Message[] {
  const unused = (name: string, reason: Message): Message => COMMON.fieldNotUsed({ name: quoted(name) }).and(reason);
  const hasOwnCode = ({ code }: InputPatch, name: string | null | undefined, product: Product): boolean =>
    typeof code === 'number' && code !== catalog.find(name ?? '', product)?.entry.code;
  const givesCode =
    hasOwnCode(input ?? {}, result.input.name, 'gevisoft') ||
    result.outputs.some(({ name, product }, at) => hasOwnCode(outputs[at] ?? {}, name, product));
  return [
    givesCode ? unused('code', SDK_TEXTS.needsName()) : [],
    outputs.some(({ text }) => text) ? unused('text', SDK_TEXTS.needsName()) : [],
    outputs.some(({ caption }) => caption) ? unused('caption', SDK_TEXTS.noOutputCaption()) : [],
  ].flat();
}

/** What has not changed goes back exactly as the bridge listed it. */
export function mappingRequest(
  client: SdkClient,
  mapping: Mapping,
  old?: { mapping: Mapping; listed: unknown },
): SdkRequest {
  const operation = old ? 'updateMapping' : 'createMapping';
  const { id, caption, input } = mapping;
  const listed = (names: string): Definition[] => listIn(old?.listed, names).map(readDefinition);
  const outputs = mapping.outputs.map(
    (output) =>
      listed(FIELD_NAMES.outputs)[old?.mapping.outputs.findIndex((known) => isDeepStrictEqual(known, output)) ?? -1] ??
      definitionOf(output.name, output.params, output),
  );
  const inputs = isDeepStrictEqual(old?.mapping.input, input)
    ? listed(FIELD_NAMES.inputs)
    : [definitionOf(input.name, input.params)];
  // The one request that has been observed can only say which camera is switched.
  const [only, second] = Object.entries(input.params);
  const camera =
    input.name === 'CrossSwitch' && !second && only?.[0].toLowerCase() === 'videoinput' && typeof only[1] !== 'object'
      ? only[1]
      : undefined;
  const takesInputs = client.hasSlot(operation, 'inputs');
  if (!takesInputs && (camera === undefined || !client.hasSlot(operation, 'videoInput')))
    throw noField(SDK_TEXTS.otherInput());
  const list =
    (definitions: Definition[]): RequestValue =>
    (field) =>
      writeDefinitions(field, definitions);
  const values = {
    caption,
    outputs: list(outputs),
    ...(takesInputs && { inputs: list(inputs) }),
    ...(old && { mappingId: id }),
  };
  return client.request(operation, values, camera === undefined ? {} : { videoInput: camera });
}

export function patchedServer(
  patch: ServerPatch,
  old: RecorderServer | undefined,
  id: number | string,
): RecorderServer {
  if (patch.password === MASK && !old) throw maskWithoutValue();
  const given = Object.entries(patch).filter(
    ([name, value]) => value !== undefined && !(name === 'password' && value === MASK),
  );
  return { alias: '', host: '', ...SERVER_DEFAULTS, ...old, ...Object.fromEntries(given), id, product: 'gcore' };
}

/** The whole server goes out, since protobuf cannot leave a value as it is; what differs must find a field. */
export function serverRequest(
  client: SdkClient,
  server: RecorderServer,
  old: RecorderServer | undefined,
  hasGivenPassword: boolean,
): SdkRequest {
  const operation = old ? 'updateServer' : 'createServer';
  const { id, alias, host, user, password, enabled, deactivateEcho, deactivateLiveCheck } = server;
  const all = { alias, host, user, password, enabled, deactivateEcho, deactivateLiveCheck };
  if (old && password === '' && !hasGivenPassword && client.hasSlot(operation, 'password')) {
    throw new GeviError('BAD_EDIT', SDK_TEXTS.needsPassword({ alias: quoted(alias) }));
  }
  const usual: Partial<typeof all> = old ?? SERVER_DEFAULTS;
  const differing = Object.fromEntries(
    Object.entries(all).filter(([name, value]) => value !== usual[name as keyof typeof all]),
  );
  return client.request(operation, { ...differing, ...(old && { serverId: id }) }, { ...all, serverId: id });
}
