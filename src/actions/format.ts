import { GeviError, within } from '../common/errors';
import { LIMITS } from '../common/limits';
import type { Message } from '../common/messages';
import { didYouMean, nearest } from '../common/nearest';
import { isRecord } from '../common/records';
import { unusedFields } from '../common/unused';
import { choice, isBlank, validate } from '../common/validation';
import { describe, quoted } from '../common/wording';
import { Catalog } from './catalog';
import { checkProduct } from './parse';
import type { DeviceKind } from './device-kinds';
import type { Signature } from './signature';
import { isActionName, isDeviceName, isParamName } from './syntax';
import { TEXTS } from './texts';
import type { Product } from './types';
import { unspell, writeValue } from './write-value';

export const ARGUMENT_FORMS = ['auto', 'position', 'name'] as const;
export type ArgumentForm = (typeof ARGUMENT_FORMS)[number];
const argumentFormSchema = choice(ARGUMENT_FORMS);

/** The names that a site has for its devices. */
export interface Names {
  knows(kind: DeviceKind, name: string): boolean;
  /** Throws for a name that is unknown or ambiguous. */
  numberOf(kind: DeviceKind, name: string): number;
}

/** How one server wants its action text. */
export interface Dialect {
  product: Product;
  catalog: Catalog;
  argumentForm: ArgumentForm;
  names?: Names;
  /** Told of each part of an action that is given and not sent. */
  warn?: (warning: Message) => void;
}

/** An action as a user gives it: the values are checked when they are written. */
export interface ActionInput {
  name: string;
  params?: Readonly<Record<string, unknown>>;
}

interface Arguments {
  /** By position; a hole is a parameter that was not given. */
  placed: unknown[];
  /** Parameters that have no position in the signature. */
  extra: [string, unknown][];
}

export function checkAction(action: unknown): Required<ActionInput> {
  if (!isRecord(action) || typeof action.name !== 'string') {
    throw new GeviError('BAD_ACTION', TEXTS.expectedAction({ value: describe(action) }));
  }
  const name = action.name.trim();
  const params = action.params ?? {};
  if (!isActionName(name)) {
    throw new GeviError('BAD_ACTION', TEXTS.badName({ name: quoted(name) }));
  }
  if (!isRecord(params)) {
    throw new GeviError('BAD_ACTION', TEXTS.badParams({ action: name, value: describe(params) }));
  }
  return { name, params };
}

const PARAMS_FIELDS = ['params', 'parameters', 'arguments', 'args'];

/** Like `checkAction`, with a warning for each field that looks like a parameter, or like `params`. */
export function readAction(given: unknown, { catalog, product, warn }: Dialect): Required<ActionInput> {
  const action = checkAction(given);
  if (!warn || !isRecord(given)) return action;
  // An action that was received has `args` too, which repeat its `params`.
  const used = isBlank(given.params) ? ['name'] : ['name', 'params', 'args'];
  const known = [...PARAMS_FIELDS, ...(catalog.find(action.name, product)?.keys ?? [])];
  for (const warning of unusedFields(given, used, known)) warn(warning.at(action.name));
  return action;
}

/** In action text a name stays as it is written unless the site knows it: a recorder may have its own. */
function withNumber(value: unknown, kind: DeviceKind | undefined, names: Names | undefined): unknown {
  const name = unspell(value);
  if (!kind || !names || !isDeviceName(name)) return value;
  return name === value || names.knows(kind, name) ? names.numberOf(kind, name) : value;
}

function sortArguments(
  params: Readonly<Record<string, unknown>>,
  signature: Signature,
  names: Names | undefined,
): Arguments {
  const args: Arguments = { placed: [], extra: [] };
  for (const [key, value] of Object.entries(params)) {
    if (value === undefined) continue;
    const position = signature.positionOf(key);
    if ((position ?? args.extra.length) >= LIMITS.arguments) {
      throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooManyArguments({ limit: LIMITS.arguments }));
    }
    if (position === undefined) args.extra.push([key, value]);
    else if (args.placed[position] === undefined)
      args.placed[position] = withNumber(value, signature.deviceKinds[position], names);
    else throw new GeviError('BAD_ACTION', TEXTS.givenTwice({ param: signature.keyAt(position) }));
  }
  signature.params.forEach((param, position) => {
    if (param.default !== undefined && args.placed[position] === undefined) args.placed[position] = param.default;
  });
  const missing = signature.missingDevice((position) => unspell(args.placed[position]));
  if (missing !== undefined) {
    const key = signature.keyAt(missing);
    const typo = nearest(
      key,
      args.extra.map(([name]) => name),
    );
    throw new GeviError(
      'BAD_ACTION',
      typo === undefined
        ? TEXTS.missingParam({ param: key })
        : TEXTS.misspeltParam({ param: key, given: quoted(typo) }),
    );
  }
  return args;
}

function wantsPositions({ placed, extra }: Arguments, signature: Signature, dialect: Dialect): boolean {
  const hasNamelessValue = placed.some((_, position) => signature.params[position]?.name === undefined);
  if (hasNamelessValue && extra.length === 0) return true;
  if (dialect.argumentForm !== 'auto') return dialect.argumentForm === 'position';
  if (dialect.product !== 'geviscope') return dialect.product === 'gevisoft';
  return signature.complete && extra.length === 0 && signature.keys.every((_, at) => placed[at] !== undefined);
}

function writeAt(position: number, value: unknown, signature: Signature): string {
  return within(signature.keyAt(position), () => writeValue(value, signature.params[position]?.type));
}

function byPosition({ placed, extra }: Arguments, signature: Signature): string {
  // An empty value with no place, such as the Comment of a mapping's output, says nothing.
  const homeless = signature.params.length === 0 ? extra : extra.filter(([, value]) => unspell(value) !== '');
  const stray = homeless[0]?.[0];
  if (signature.complete && stray !== undefined) {
    const { keys } = signature;
    const known = keys.length > 0 ? TEXTS.paramsAre({ params: keys.join(', ') }) : TEXTS.noParams();
    throw new GeviError('BAD_ACTION', TEXTS.strayParam({ param: quoted(stray) }).and(didYouMean(stray, keys), known));
  }
  const count = homeless.length > 0 ? Math.max(placed.length, signature.params.length) : placed.length;
  const texts: string[] = [];
  for (let position = 0; position < count; position++) {
    const param = signature.params[position];
    if (placed[position] === undefined && signature.complete && param && !param.optional) {
      throw new GeviError('BAD_ACTION', TEXTS.missingParam({ param: signature.keyAt(position) }));
    }
    texts.push(writeAt(position, placed[position] ?? null, signature));
  }
  for (const [key, value] of homeless) texts.push(within(key, () => writeValue(value, undefined)));
  return texts.join(',');
}

function byName({ placed, extra }: Arguments, signature: Signature): string {
  const lastNameless = placed.findLastIndex((value, at) => value !== undefined && !signature.params[at]?.name);
  const texts = Array.from(placed).flatMap((value, position) => {
    // A nameless value is found by its place, so everything before it keeps its place too.
    if (position <= lastNameless) return writeAt(position, value ?? null, signature);
    return value === undefined ? [] : `${signature.keyAt(position)}: ${writeAt(position, value, signature)}`;
  });
  for (const [key, value] of extra) {
    if (!isParamName(key)) throw new GeviError('BAD_ACTION', TEXTS.badParamName({ param: quoted(key) }));
    texts.push(`${key}: ${within(key, () => writeValue(value, undefined))}`);
  }
  return texts.join(', ');
}

export function writeAction({ name, params }: Required<ActionInput>, dialect: Dialect): string {
  const signature = dialect.catalog.signatureOf(name, dialect.product);
  const list = within(signature.name, () => {
    const args = sortArguments(params, signature, dialect.names);
    return wantsPositions(args, signature, dialect) ? byPosition(args, signature) : byName(args, signature);
  });
  // The manual writes such names, like GeVISoft:MBegLockCamera, without parentheses.
  const text = list === '' && name.includes(':') ? signature.name : `${signature.name}(${list})`;
  if (text.length > LIMITS.lineBytes) {
    throw new GeviError('LIMIT_EXCEEDED', TEXTS.tooLong({ action: signature.name }));
  }
  return text;
}

/** Writes an action in the product's argument form, under its own name. The text never holds a control character. */
export function formatAction(
  action: ActionInput,
  product: Product = 'gevisoft',
  { catalog = Catalog.builtIn, argumentForm = 'auto' }: Partial<Pick<Dialect, 'catalog' | 'argumentForm'>> = {},
): string {
  const form = validate(argumentFormSchema, argumentForm, 'BAD_INPUT', TEXTS.argumentForm());
  return writeAction(checkAction(action), { product: checkProduct(product), catalog, argumentForm: form });
}
