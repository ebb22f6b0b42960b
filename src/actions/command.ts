import { isDeepStrictEqual } from 'node:util';
import { getOwn } from '../common/records';
import { withoutControls } from '../common/wording';
import type { Catalog } from './catalog';
import { readAction, writeAction, type ActionInput, type Dialect } from './format';
import { keyArguments, parseLine, recognizeLine } from './parse';
import { readSyntax } from './syntax';
import { translate } from './translate';
import type { ActionLine, Product } from './types';
import { Spelled } from './write-value';

/** The line that an action was received as. */
export interface Origin {
  text: string;
  product: Product;
  /** A user wrote it, so it lends its spellings but may be in another product's words. */
  isTyped?: boolean;
}

interface SpelledAction {
  name: string;
  params: Record<string, Spelled>;
}

function readSpelled(text: string, product: Product, catalog: Catalog): SpelledAction {
  const { name, args } = readSyntax(text);
  const signature = catalog.find(name, product);
  const params = keyArguments(args, signature, (value, spelling) => new Spelled(value, spelling));
  return { name: signature?.name ?? name, params };
}

function write(action: Required<ActionInput>, dialect: Dialect): string {
  return writeAction(translate(action, dialect.product, dialect.catalog, dialect.warn), dialect);
}

function fromText(text: string, dialect: Dialect): string {
  const written = write(readSpelled(text, dialect.product, dialect.catalog), dialect);
  const onlySpacingDiffers = written.replaceAll(' ', '') === text.replaceAll(' ', '');
  return onlySpacingDiffers ? text : written;
}

function fromObject(action: Required<ActionInput>, dialect: Dialect, origin: Origin | undefined): string {
  const received = origin && recognizeLine(origin.text, origin.product, dialect.catalog);
  if (!origin || received?.name !== action.name) return write(action, dialect);
  if (
    !origin.isTyped &&
    origin.product === dialect.product &&
    isDeepStrictEqual(received.params, { ...action.params })
  ) {
    return withoutControls(origin.text);
  }
  const original = readSpelled(origin.text, origin.product, dialect.catalog).params;
  const params = Object.entries(action.params).map(([key, value]): [string, unknown] => {
    const spelled = getOwn(original, key);
    return [key, spelled && isDeepStrictEqual(spelled.value, value) ? spelled : value];
  });
  return write({ name: action.name, params: Object.fromEntries(params) }, dialect);
}

/**
 * Makes the line to send from action text or `{ name, params }`. Values that came as text keep their spelling,
 * and an action that goes back unchanged to the product it came from keeps its whole line.
 */
export function toCommand(input: unknown, dialect: Dialect, origin?: Origin): ActionLine {
  const text =
    typeof input === 'string'
      ? fromText(input.trim(), dialect)
      : fromObject(readAction(input, dialect), dialect, origin);
  return parseLine(text, dialect.product, dialect.catalog);
}
