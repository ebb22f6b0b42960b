import { Catalog } from '../actions/catalog';
import type { DeviceKind } from '../actions/device-kinds';
import { PRODUCT_NAMES, type Product } from '../actions/types';
import { joined, type Message } from '../common/messages';
import type { MappingInput, MappingOutput } from '../setup/views/mappings';
import { TEXTS } from './texts';

/** The name of a device, where an inventory has one. */
export type NameOf = (kind: DeviceKind, number: number) => string | null;

type Side = MappingInput & { product?: Product };

export const actionName = ({ name, code }: MappingInput): string | Message => name ?? TEXTS.code({ code: code ?? '?' });

/** The device that a parameter holds, if any. The SDK bridge gives numbers as text. */
export function deviceIn(
  side: Side,
  param: string,
  catalog: Catalog,
): { kind: DeviceKind; number: number } | undefined {
  const value = side.params[param];
  const kind = catalog.deviceKindOf(side.name ?? '', side.product ?? 'gevisoft', param);
  const isNumber = typeof value === 'number' || (typeof value === 'string' && /^\d{1,10}$/.test(value));
  return kind && isNumber ? { kind, number: Number(value) } : undefined;
}

/** For people to read; not action text. `catalog` tells which of the file's parameters hold devices. */
export function describeAction(action: Side, nameOf?: NameOf, catalog = Catalog.builtIn): Message {
  const { params, problem } = action;
  const values = Object.entries(params).map(([key, value]) => {
    const device = nameOf && deviceIn(action, key, catalog);
    const name = device && nameOf(device.kind, device.number);
    return `${key}: ${JSON.stringify(value)}${name ? ` [${name}]` : ''}`;
  });
  return joined([actionName(action), `(${values.join(', ')})`, ...(problem ? [' [', problem, ']'] : [])], '');
}

export function describeTarget({ product, server }: Pick<MappingOutput, 'product' | 'server'>): string {
  return `${PRODUCT_NAMES[product]}${server === null ? '' : ` ${server}`}`;
}

export function describeOutput(output: MappingOutput, nameOf?: NameOf, catalog?: Catalog): Message {
  return TEXTS.actionOn({ action: describeAction(output, nameOf, catalog), target: describeTarget(output) });
}
