// Action text in a plan: what a server reports, and what it must or must not be sent.
import { toCommand } from '../../actions/command';
import { paramOf, valueKey } from '../../actions/compare';
import type { DeviceKind } from '../../actions/device-kinds';
import { kindWord } from '../../actions/device-words';
import { keyArguments } from '../../actions/parse';
import { whyNoMatch } from '../../actions/selector-check';
import type { Signature } from '../../actions/signature';
import { isDeviceName, readSyntax, straighten } from '../../actions/syntax';
import { TEXTS as ACTION_TEXTS } from '../../actions/texts';
import { translate } from '../../actions/translate';
import { typeMismatch } from '../../actions/type-check';
import { PRODUCT_NAMES, type Action, type ActionLine, type Value } from '../../actions/types';
import { GeviError } from '../../common/errors';
import type { Message } from '../../common/messages';
import { didYouMean } from '../../common/nearest';
import { describe, quoted } from '../../common/wording';
import { codeOfPlaceholder, UNREADABLE } from '../../mappings/placeholders';
import type { Step } from '../plan/types';
import type { SimulatedServer } from './simulated-server';
import { MISTAKES } from './texts';

/** Whether the flows or a setup have an action of that name. Sites define their own. */
export type IsMentioned = (name: string) => boolean;
export type ActionPattern = (action: Action) => boolean;

const CONTACT_WORDS = ['CloseContact', 'OpenContact', 'SetDigitalOutput'];
const ANY = Symbol('any value');

function refuse(problem: Message): never {
  throw new GeviError('BAD_ACTION', problem);
}

function checkName(name: string, { dialect: { catalog, product } }: SimulatedServer, isMentioned: IsMentioned): void {
  if (name === UNREADABLE || codeOfPlaceholder(name) !== undefined) refuse(MISTAKES.placeholder({ name }));
  if (catalog.find(name, product) ?? isMentioned(name)) return;
  const listed = catalog.entries(product).map((entry) => entry.name);
  if (!listed.some((each) => each.toLowerCase() === name.toLowerCase()))
    refuse(MISTAKES.unknownAction({ name: quoted(name) }).and(didYouMean(name, listed)));
}

/** The number for a name. Throws if the site has no such device. */
export function deviceValue(server: SimulatedServer, kind: DeviceKind, given: Value): Value {
  const { devices } = server;
  const { inventory } = devices;
  if (isDeviceName(given) && (inventory.knows(kind, given) || !devices.has({ kind, value: given })))
    return inventory.numberOf(kind, given);
  if (devices.has({ kind, value: given })) return given;
  const problem = MISTAKES.unknownDevice({
    kind: kindWord(kind),
    device: describe(given),
    server: quoted(server.name),
  });
  throw new GeviError('UNKNOWN_NAME', problem);
}

/** No flow would react to a value under the wrong name. Where the catalog may lack names, only a near miss is refused. */
function checkHeardParams(text: string, signature: Signature): void {
  const { args } = readSyntax(text);
  const given = args.map(({ name }, at) => (name === undefined ? signature.keyAt(at) : signature.keyOf(name)));
  const absent = signature.keys.filter((key) => !given.includes(key));
  for (const { name } of args) {
    if (name === undefined || signature.positionOf(name) !== undefined) continue;
    const longer = absent.find((key) => key.toLowerCase().startsWith(name.toLowerCase()));
    const advice =
      didYouMean(name, absent) ?? (longer === undefined ? undefined : ACTION_TEXTS.itHas({ params: longer }));
    if (advice ?? signature.complete)
      refuse(
        ACTION_TEXTS.unknownParam({ action: signature.name, param: quoted(name) }).and(advice, MISTAKES.orUnlisted()),
      );
  }
  const values = signature.complete ? {} : keyArguments(args, signature, (value) => value);
  for (const [at, { type }] of signature.params.entries()) {
    const value = values[signature.keyAt(at)];
    if (type === 'time' && typeof value === 'string' && !/^$|\d[:/.-]\d+[:/.-]\d/.test(value))
      refuse(MISTAKES.noTime({ param: signature.keyAt(at), value: describe(value) }));
  }
}

/** Without `isMentioned`, the action and its devices need not be known. */
export function readHeard(text: string, server: SimulatedServer, isMentioned?: IsMentioned): ActionLine {
  const { dialect, devices } = server;
  const action = toCommand(straighten(text), { ...dialect, warn: refuse });
  checkName(action.name, server, isMentioned ?? (() => true));
  if (isMentioned)
    checkHeardParams(straighten(text), dialect.catalog.signatureOf(readSyntax(straighten(text)).name, dialect.product));
  for (const { kind, value } of devices.namedBy(action))
    if (isMentioned ?? isDeviceName(value)) deviceValue(server, kind, value);
  return action;
}

/** A switch goes to each product in its own words. */
function checkNative({ name, keys }: Signature, { dialect: { product, catalog } }: SimulatedServer): void {
  const params = Object.fromEntries(keys.map((key) => [key, 0]));
  const equivalent = translate({ name, params }, product, catalog).name;
  if (equivalent !== name) refuse(MISTAKES.otherWords({ product: PRODUCT_NAMES[product], name, equivalent }));
}

/** So does the command for a contact. */
function checkContactWords({ name }: Signature, { dialect: { product, catalog } }: SimulatedServer): void {
  const equivalent = CONTACT_WORDS.filter((each) => catalog.isNative(each, product));
  if (CONTACT_WORDS.includes(name) && equivalent.length > 0 && !equivalent.includes(name))
    refuse(MISTAKES.otherWords({ product: PRODUCT_NAMES[product], name, equivalent: equivalent.join('/') }));
}

function checkParam(key: string, value: Value, signature: Signature, { dialect }: SimulatedServer): void {
  const { name } = signature;
  const problem =
    whyNoMatch({ action: name, filters: [{ param: key, op: 'eq', value: valueKey(value) }] }, dialect) ??
    typeMismatch({ name, params: { [key]: value } }, signature);
  if (problem) refuse(problem);
  const isByPosition =
    dialect.argumentForm === 'position' || (dialect.argumentForm === 'auto' && dialect.product === 'gevisoft');
  if (isByPosition && signature.positionOf(key) === undefined)
    refuse(MISTAKES.namelessParam({ name, param: quoted(key) }));
}

/** An empty value, or `*`, matches any. Unless `isExact`, so does one that is left out. What is forbidden matches in any case. */
export function readPattern(
  text: string,
  server: SimulatedServer,
  isMentioned: IsMentioned,
  kind: Step['kind'],
): ActionPattern {
  const isExact = kind === 'expect exactly';
  const cased = (key: string): string => (kind === 'expect no' ? key.toLowerCase() : key);
  const { catalog, product } = server.dialect;
  const syntax = readSyntax(straighten(text));
  checkName(syntax.name, server, isMentioned);
  const signature = catalog.signatureOf(syntax.name, product);
  checkNative(signature, server);
  if (kind === 'expect no') checkContactWords(signature, server);
  const keys = syntax.args.map(({ name }, at) => (name === undefined ? signature.keyAt(at) : signature.keyOf(name)));
  const twice = keys.find((key, at) => keys.findIndex((each) => each.toLowerCase() === key.toLowerCase()) !== at);
  if (twice !== undefined) refuse(ACTION_TEXTS.givenTwice({ param: twice }));

  const given = keyArguments(syntax.args, signature, (value, spelling) => (spelling === '*' ? ANY : value));
  const wanted = Object.entries(given).flatMap(([key, value]): [string, string | typeof ANY][] => {
    if (value === ANY || (value === null && !isExact)) return [[key, ANY]];
    if (value === null || value === '') return [[key, '']];
    if (kind === 'expect no' && typeof value === 'string' && value.includes('*')) refuse(MISTAKES.starInText());
    const device = catalog.deviceKindOf(signature.name, product, key);
    const resolved = device ? deviceValue(server, device, value) : value;
    checkParam(key, resolved, signature, server);
    return [[key, valueKey(resolved)]];
  });
  const defaults = signature.params.flatMap((param, at): typeof wanted => {
    const key = signature.keyAt(at);
    return isExact && param.default !== undefined && !(key in given) ? [[key, valueKey(param.default)]] : [];
  });
  const all = [...wanted, ...defaults];
  const name = signature.name.toLowerCase();
  const isFilled = (value: Value | undefined): boolean => valueKey(value ?? null) !== '';
  return (action) =>
    action.name.toLowerCase() === name &&
    all.every(([key, value]) => value === ANY || cased(valueKey(paramOf(action, key) ?? null)) === cased(value)) &&
    (!isExact ||
      all.filter(([key]) => isFilled(paramOf(action, key))).length ===
        Object.values(action.params).filter(isFilled).length);
}
