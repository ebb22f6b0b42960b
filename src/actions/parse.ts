import { GeviError } from '../common/errors';
import { setOwn } from '../common/records';
import { choice, validate } from '../common/validation';
import { describe } from '../common/wording';
import { Catalog } from './catalog';
import type { Signature } from './signature';
import { readSyntax, tryReadSyntax, type Argument, type Syntax } from './syntax';
import { TEXTS } from './texts';
import { positionKey, PRODUCTS, type Action, type ActionLine, type Params, type Product, type Value } from './types';

const productSchema = choice(PRODUCTS);

export function checkProduct(product: unknown): Product {
  return validate(productSchema, product, 'BAD_INPUT', TEXTS.product());
}

/** Keys the arguments by the catalog's names, keeping of each what `pick` returns. */
export function keyArguments<T>(
  args: Argument[],
  signature: Signature | undefined,
  pick: (value: Value, spelling: string) => T,
): Record<string, T> {
  const keyed: Record<string, T> = {};
  args.forEach(({ name, value, spelling }, index) => {
    const position = name === undefined ? index : signature?.positionOf(name);
    let key = position === undefined ? (name ?? '') : (signature?.keyAt(position) ?? positionKey(position));
    // A name given twice keeps both values.
    for (let spare = index; Object.hasOwn(keyed, key); spare++) key = positionKey(spare);
    const isText = position !== undefined && signature?.params[position]?.type === 'string';
    const readAsNumber = typeof value === 'number' || typeof value === 'boolean';
    setOwn(keyed, key, pick(isText && readAsNumber ? spelling : value, spelling));
  });
  return keyed;
}

const valueOnly = (value: Value): Value => value;

function toLine(text: string, syntax: Syntax, signature: Signature | undefined): ActionLine {
  const params: Params = keyArguments(syntax.args, signature, valueOnly);
  return { name: signature?.name ?? syntax.name, params, args: Object.values(params), text };
}

export function parseLine(text: string, product: Product, catalog: Catalog): ActionLine {
  const syntax = readSyntax(text);
  return toLine(text, syntax, catalog.find(syntax.name, product));
}

/** Reads a line from a server, where a lone unknown word is more likely a greeting or a prompt than an action. */
export function recognizeLine(text: string, product: Product, catalog: Catalog): ActionLine | undefined {
  const syntax = tryReadSyntax(text);
  if (!syntax) return undefined;
  const signature = catalog.find(syntax.name, product);
  return syntax.parenthesized || signature || syntax.name.includes(':') ? toLine(text, syntax, signature) : undefined;
}

/** Reads action text such as `CrossSwitch (7,2,0)`. A syntax error carries its `column`. */
export function parseAction(text: string, product: Product = 'gevisoft', catalog = Catalog.builtIn): Action {
  if (typeof text !== 'string') throw new GeviError('BAD_INPUT', TEXTS.expectedText({ value: describe(text) }));
  const { name, params } = parseLine(text, checkProduct(product), catalog);
  return { name, params };
}
