import { GeviError } from '../../src/common/errors';
import { setting, type Message } from '../../src/common/messages';
import { wordIn } from '../../src/common/payload';
import { isRecord } from '../../src/common/records';
import { unusedFields } from '../../src/common/unused';
import { isBlank } from '../../src/common/validation';
import type { Inventory } from '../../src/inventory/inventory';
import { referenceListSchema } from '../../src/inventory/references';
import { FIELDS, type Request, type Settings } from './request';
import { TEXTS } from './texts';

type Fields = Record<string, unknown>;

/** An event, an alarm, a recording or a saved clip has one of these. Its cameras and times were not chosen for this node. */
const REPORT_FIELDS = ['id', 'timestamp', 'time', 'startedAt', 'sha256'];
const CHOSEN_FIELDS = ['camera', 'cameras', 'at', 'start', 'end', 'from', 'to'];

/** Whether `given` names no camera beyond those of the request. */
function isTaken(given: unknown, { cameras }: Request, inventory: Inventory): boolean {
  try {
    const taken = cameras.map((camera) => inventory.numberOf('camera', camera));
    const wanted = referenceListSchema.safeParse([given].flat()).data;
    return wanted?.every((camera) => taken.includes(inventory.numberOf('camera', camera))) ?? false;
  } catch (error) {
    if (error instanceof GeviError) return false;
    throw error;
  }
}

function usedTimes({ command }: Settings, payload: Fields, { at, start }: Request): string[] {
  const hasPeriod = 'from' in payload && 'to' in payload;
  const startField = hasPeriod && isBlank(payload.start) ? 'from' : 'start';
  const endField = hasPeriod && isBlank(payload.end) ? 'to' : 'end';
  if (command === 'picture') return ['before', at === undefined ? startField : 'at'];
  return start === undefined ? ['at', 'before', 'after'] : [startField, endField];
}

/** A warning for each field of the payload that did not go into the request. */
export function unusedIn(settings: Settings, payload: unknown, request: Request, inventory: Inventory): Message[] {
  if (!isRecord(payload)) return [];
  const isReport = REPORT_FIELDS.some((name) => name in payload);
  const namesCamera = 'camera' in payload || 'cameras' in payload;
  const used = [
    ...usedTimes(settings, payload, request),
    ...['camera', 'cameras'].filter((name) => isTaken(payload[name], request, inventory)),
    ...(isReport ? CHOSEN_FIELDS : []),
    // Where no camera is named, these belong to some other pack's trigger.
    ...(namesCamera ? [] : ['from', 'to']),
  ];
  const command = wordIn(payload.command) ?? '';
  const overridden = Object.entries({
    camera: settings.camera !== undefined && !used.includes('camera'),
    cameras: settings.camera !== undefined && !used.includes('cameras'),
    before: used.includes('before') && request.before !== Number(payload.before),
    after: used.includes('after') && request.after !== Number(payload.after),
    command: ['picture', 'clip'].includes(command) && command !== settings.command,
    folder: payload.folder !== settings.folder,
  }).flatMap(([name, isOverridden]) => (isOverridden ? name : []));
  return [
    ...unusedFields(payload, [...used, ...overridden, 'folder'], [...FIELDS, 'from', 'to', 'folder']),
    ...overridden.flatMap((name) =>
      unusedFields({ [name]: payload[name] }, [], [name]).map((unused) =>
        unused.and(TEXTS.settingCounts({ setting: setting(name === 'cameras' ? 'camera' : name) })),
      ),
    ),
  ];
}
