import { deviceKindOf, type DeviceKind } from '../actions/device-kinds';
import { PRODUCT_NAMES } from '../actions/types';
import { joined, type Message } from '../common/messages';
import type { MappingInput, MappingOutput } from '../setup/views/mappings';
import { TEXTS } from './texts';

/** The name of a device, where an inventory has one. */
export type NameOf = (kind: DeviceKind, number: number) => string | null;

export const actionName = ({ name, code }: MappingInput): string | Message => name ?? TEXTS.code({ code: code ?? '?' });

/** For people to read; not action text. */
export function describeAction(action: MappingInput, nameOf?: NameOf): Message {
  const { params, problem } = action;
  const values = Object.entries(params).map(([key, value]) => {
    const kind = deviceKindOf({ name: key });
    const device = kind && typeof value === 'number' ? nameOf?.(kind, value) : undefined;
    return `${key}: ${JSON.stringify(value)}${device ? ` [${device}]` : ''}`;
  });
  return joined([actionName(action), `(${values.join(', ')})`, ...(problem ? [' [', problem, ']'] : [])], '');
}

export function describeTarget({ product, server }: Pick<MappingOutput, 'product' | 'server'>): string {
  return `${PRODUCT_NAMES[product]}${server === null ? '' : ` ${server}`}`;
}

export function describeOutput(output: MappingOutput, nameOf?: NameOf): Message {
  return TEXTS.actionOn({ action: describeAction(output, nameOf), target: describeTarget(output) });
}
