import { z } from 'zod';
import type { RouteChange } from '../../actions/routing';
import { isList, isRecord } from '../../common/records';
import { readPayload } from '../../common/payload';
import { choice, field, numeric } from '../../common/validation';
import type { Inventory } from '../../inventory/inventory';
import { referenceSchema } from '../../inventory/references';
import { readEach } from '../../site/send-all';
import type { Front } from './front';
import { Input } from './input';
import { TEXTS } from './texts';

const COMMANDS = ['switch', 'clear', 'copy'] as const;

export const switchSettingsSchema = z.object({
  command: field(choice(COMMANDS).optional()),
  camera: referenceSchema,
  monitor: referenceSchema,
  from: referenceSchema,
  mode: numeric(z.int32().optional()),
});
type Settings = Partial<z.infer<typeof switchSettingsSchema>>;

const { shape } = switchSettingsSchema;
const FIELDS = Object.keys(shape);
const NEEDED = { switch: ['camera', 'monitor'], clear: ['monitor'], copy: ['from', 'monitor'] } as const;

const openFields = (fixed: Settings): string[] =>
  NEEDED[fixed.command ?? 'switch'].filter((name) => fixed[name] === undefined);

function changeIn(input: Input, inventory: Inventory): RouteChange {
  const optional = <T>(name: string, schema: z.ZodType<T>): T | undefined => {
    const value = input.take(name);
    return value === undefined ? undefined : input.check(name, schema, value);
  };
  const device = (name: 'camera' | 'monitor' | 'from'): number =>
    input.need(name, input.device(name, name === 'camera' ? name : 'monitor', inventory));
  const command = optional('command', shape.command) ?? 'switch';
  input.doubtWord(COMMANDS, command);
  if (command === 'clear') return { command, monitor: device('monitor') };
  if (command === 'copy') return { command, from: device('from'), monitor: device('monitor') };
  const [camera, monitor] = [device('camera'), device('monitor')];
  if (camera === 0 && input.front.cameraZeroClears) return { command: 'clear', monitor };
  return { command, camera, monitor, mode: optional('mode', shape.mode) };
}

/** `Switchboard.apply` carries it out. */
export function readSwitch(value: unknown, fixed: Settings, inventory: Inventory, front: Front): RouteChange {
  const input = new Input(value, front, fixed);
  const open = openFields(fixed);
  input.standsFor(open.length === 1 ? open[0] : undefined);
  const change = changeIn(input, inventory);
  input.finish(FIELDS);
  return change;
}

/** A list for a list, unless `fixed` leaves nothing open and the value is merely a trigger. */
export function readSwitches(
  given: unknown,
  fixed: Settings,
  inventory: Inventory,
  front: Front,
): RouteChange | RouteChange[] {
  const value = readPayload(given);
  if (isList(value) && openFields(fixed).length > 0)
    return readEach(value, (item) => readSwitch(item, fixed, inventory, front));
  if (isList(value) && value.some((item) => isRecord(item) && 'monitor' in item && !('confirmed' in item)))
    front.warn(TEXTS.listNotUsed());
  return readSwitch(value, fixed, inventory, front);
}
