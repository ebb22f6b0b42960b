import { GeviError as KeyedError, type ErrorCode } from './common/errors';

export { Catalog } from './actions/catalog';
export type { ParamSpec, ParamType, Standing } from './actions/catalog-schema';
export { formatAction, type ActionInput, type ArgumentForm } from './actions/format';
export { parseAction } from './actions/parse';
export type { CatalogEntry } from './actions/signature';
export { ActionTextError } from './actions/syntax';
export { translateAction } from './actions/translate';
export { PRODUCTS, type Action, type Params, type Product, type Value } from './actions/types';
export type { ErrorCode };
export { encodeSet } from './setup/codec/encode';
export { SetFileError } from './setup/codec/errors';
export type { Edit } from './setup/edits/schema';
export { setToJson, type JsonOptions } from './setup/json/set-json';
export { decodeSet, diffSets, editSet, setFromJson, type Change, type Edited, type SetFile } from './setup/library';
export type { Entry, Folder, Leaf, Padding } from './setup/tree';

/** Inside the pack every error has a key. A program may make one from a sentence of its own. */
export const GeviError = KeyedError as unknown as new (
  code: ErrorCode,
  message: string,
  options?: ErrorOptions,
) => KeyedError;
export type GeviError = KeyedError;
