export { Catalog } from './actions/catalog';
export type { ParamSpec, ParamType, Standing } from './actions/catalog-schema';
export { formatAction, type ActionInput, type ArgumentForm } from './actions/format';
export { parseAction } from './actions/parse';
export type { CatalogEntry } from './actions/signature';
export { ActionTextError } from './actions/syntax';
export { translateAction } from './actions/translate';
export { PRODUCTS, type Action, type Params, type Product, type Value } from './actions/types';
export { GeviError, type ErrorCode } from './common/errors';
