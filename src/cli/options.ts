import { PRODUCTS } from '../actions/types';
import { choice } from '../common/validation';
import type { Option } from './command';

export const PRODUCT_OPTION: Option = { value: 'P', help: 'gevisoft (default), geviscope or gcore' };
export const CATALOG_OPTION: Option = { value: 'FILE', help: "the site's own action catalog (JSON)" };

export const productSchema = choice(PRODUCTS).default('gevisoft');

/** Splits `HOST:PORT`, `[IPV6]:PORT` or `HOST`. The settings check both parts. */
export function splitAddress(address: string): { host: string; port: string | undefined } {
  const match = /^(\[.*\]|[^:]*):([^:]*)$/.exec(address);
  return { host: match?.[1] ?? address, port: match?.[2] };
}
